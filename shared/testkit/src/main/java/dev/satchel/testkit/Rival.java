package dev.satchel.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.ValueCodecs;
import dev.satchel.protocol.wire.WireApi;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One commit by another user, who always knows the newest versions and so always wins.
 *
 * <pre>{@code
 * server.rival().file("docs/a.txt", "theirs").delete("old").commit();
 * }</pre>
 */
public final class Rival {
    private final ServerProbe server;
    private final SortedMap<String, Entry> seen;
    private final String id = UUID.randomUUID().toString();
    private final List<Change<StoredFile>> changes = new ArrayList<>();
    private final ByteArrayOutputStream frames = new ByteArrayOutputStream();

    Rival(ServerProbe server) {
        this.server = server;
        this.seen = server.entries(server.revision());
    }

    public Rival file(String path, String text) {
        return file(path, text.getBytes(UTF_8));
    }

    public Rival file(String path, byte[] content) {
        FrameWriter writer = new FrameWriter(frames);
        StoredContent stored = Io.get(() -> new Chunker()
                .store(
                        new ByteArrayInputStream(content),
                        (chunk, bytes, offset, length) -> writer.write(chunk.digest(), bytes, offset, length)));
        if (frames.size() > WireApi.MAX_CONTENT_BYTES / 16) {
            sendChunks();
        }
        StoredFile file = new StoredFile(stored, Instant.parse("2020-01-01T00:00:00Z"), false);
        return with(new Change.Put<>(RemotePath.of(path), versionOf(path), file, Metadata.NONE));
    }

    public Rival folder(String path) {
        return with(new Change.MakeFolder<>(RemotePath.of(path), versionOf(path), Metadata.NONE));
    }

    /** Labels what an earlier commit made. */
    public Rival label(String path, String key, String value) {
        return with(new Change.SetMetadata<>(RemotePath.of(path), versionOf(path), Metadata.of(key, value)));
    }

    public Rival move(String from, String to) {
        return with(new Change.Move<>(RemotePath.of(from), versionOf(from), RemotePath.of(to)));
    }

    public Rival delete(String path) {
        return with(new Change.Delete<>(RemotePath.of(path), versionOf(path), true));
    }

    /** Sends the content so far, whether or not the server has it. */
    public Rival stage() {
        sendChunks();
        return this;
    }

    public Receipt commit() {
        return commit("By the rival");
    }

    /** May be called again after a failure. */
    public Receipt commit(String message) {
        sendChunks();
        changes.sort(Comparator.comparing(Change::path));
        CommitRequest request = new CommitRequest(message, new ChangePage("list", 0, changes));
        return ValueCodecs.RECEIPT.decode(server.call("POST", WireApi.commit(id), CommitRequest.CODEC.encode(request)));
    }

    private Rival with(Change<StoredFile> change) {
        changes.add(change);
        return this;
    }

    private @Nullable Version versionOf(String path) {
        Entry entry = seen.get(path);
        return entry == null ? null : entry.version();
    }

    private void sendChunks() {
        if (frames.size() > 0) {
            server.call("POST", WireApi.chunks(id), frames.toByteArray());
            frames.reset();
        }
    }
}
