package dev.satchel.testkit.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.DigestBodies;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.ValueCodecs;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.testkit.Io;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Gathers changes and chunks in memory, and sends them a step at a time, so a test can leave out or repeat a step. */
public final class WireTransaction {
    public static final Instant MODIFIED = Instant.parse("2020-02-02T02:02:02Z");

    private static final int PAGE = 2000;
    private static final int REQUEST_BYTES = 8 << 20;

    private final ProtocolClient client;
    private final String id;
    private final Chunker chunker = new Chunker();
    private final List<Change<StoredFile>> changes = new ArrayList<>();
    private final Map<Sha256, byte[]> chunks = new LinkedHashMap<>();

    WireTransaction(ProtocolClient client, String id) {
        this.client = client;
        this.id = id;
    }

    public String id() {
        return id;
    }

    /** Cuts content, for a change to bring. */
    public StoredFile file(byte[] content) {
        StoredContent stored = Io.get(() -> chunker.store(
                new ByteArrayInputStream(content),
                (chunk, bytes, offset, length) ->
                        chunks.put(chunk.digest(), Arrays.copyOfRange(bytes, offset, offset + length))));
        return new StoredFile(stored, MODIFIED, false);
    }

    /** The chunks that have been cut so far. Removing one withholds it. */
    public Map<Sha256, byte[]> chunks() {
        return chunks;
    }

    public WireTransaction add(Change<StoredFile> change) {
        changes.add(change);
        return this;
    }

    /** Puts a file where the user saw none. */
    public WireTransaction create(String path, byte[] content) {
        return add(new Change.Put<>(RemotePath.of(path), null, file(content), Metadata.NONE));
    }

    public WireTransaction create(String path, String text) {
        return create(path, text.getBytes(UTF_8));
    }

    /** This and the following take the version that is there now as the one that the user saw. */
    public WireTransaction replace(String path, String text) {
        return add(
                new Change.Put<>(RemotePath.of(path), client.version(path), file(text.getBytes(UTF_8)), Metadata.NONE));
    }

    public WireTransaction append(String path, byte[] content) {
        return add(new Change.Append<>(RemotePath.of(path), client.version(path), file(content), Metadata.NONE));
    }

    public WireTransaction move(String from, String to) {
        return add(new Change.Move<>(RemotePath.of(from), client.version(from), RemotePath.of(to)));
    }

    public WireTransaction delete(String path, boolean recursive) {
        return add(new Change.Delete<>(RemotePath.of(path), client.version(path), recursive));
    }

    public WireTransaction label(String path, String key, String value) {
        return add(new Change.SetMetadata<>(RemotePath.of(path), client.version(path), Metadata.of(key, value)));
    }

    /** Asks which chunks the server lacks. */
    public List<Sha256> missing() {
        List<Sha256> all = List.copyOf(chunks.keySet());
        List<Sha256> missing = new ArrayList<>();
        for (int first = 0; first < all.size(); first += PAGE) {
            List<Sha256> asked = all.subList(first, Math.min(all.size(), first + PAGE));
            byte[] bitmap = client.call("POST", WireApi.missing(id), DigestBodies.encode(asked));
            DigestBodies.decodeMissing(bitmap, asked.size()).stream().forEach(i -> missing.add(asked.get(i)));
        }
        return missing;
    }

    public WireTransaction sendChunks(Collection<Sha256> digests) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        FrameWriter frames = new FrameWriter(body);
        int count = 0;
        for (Sha256 digest : digests) {
            byte[] chunk = requireNonNull(chunks.get(digest));
            Io.run(() -> frames.writeCompressed(digest, chunk, 0, chunk.length));
            if (++count == digests.size() || count % PAGE == 0 || body.size() > REQUEST_BYTES) {
                client.call("POST", WireApi.chunks(id), body.toByteArray());
                body.reset();
            }
        }
        return this;
    }

    public WireTransaction stage() {
        return sendChunks(missing());
    }

    public Receipt commit() {
        return stage().commitAsStaged();
    }

    /** Sends the list of changes and commits, but sends no chunk. */
    public Receipt commitAsStaged() {
        List<Change<StoredFile>> sorted = changes.stream()
                .sorted(Comparator.<Change<StoredFile>, RemotePath>comparing(Change::path)
                        .thenComparing(change -> !(change instanceof Change.Move)))
                .toList();
        String list = UUID.randomUUID().toString();
        int first = 0;
        for (; sorted.size() - first > PAGE; first += PAGE) {
            sendPage(new ChangePage(list, first, sorted.subList(first, first + PAGE)));
        }
        return commit(new ChangePage(list, first, sorted.subList(first, sorted.size())));
    }

    public void sendPage(ChangePage page) {
        client.call("POST", WireApi.changes(id), ChangePage.CODEC.encode(page));
    }

    public Receipt commit(ChangePage last) {
        byte[] request = CommitRequest.CODEC.encode(new CommitRequest("A test", last));
        return ValueCodecs.RECEIPT.decode(client.call("POST", WireApi.commit(id), request));
    }

    public UploadInfo outcome() {
        return UploadInfo.CODEC.decode(client.call("GET", WireApi.upload(id)));
    }

    public UploadInfo abort() {
        return UploadInfo.CODEC.decode(client.call("DELETE", WireApi.upload(id)));
    }
}
