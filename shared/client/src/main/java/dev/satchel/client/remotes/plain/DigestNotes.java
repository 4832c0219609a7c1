package dev.satchel.client.remotes.plain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.StreamSlices;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.JsonCodec;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Keeps in the notes the digests that a transaction has computed, of files that it has sent or compared. A file counts
 * as sent once it has a digest here.
 */
public final class DigestNotes implements AutoCloseable {
    private static final long NOTE_EVERY_NANOS = 1_000_000_000;

    private record Noted(String key, Sha256 digest) {
        static final JsonCodec<Noted> CODEC = new JsonCodec<>(
                (noted, json) -> json.text("key", noted.key()).text("sha256", noted.digest()),
                json -> new Noted(json.text("key"), Sha256.parse(json.text("sha256"))));
    }

    private final NotedList<Noted> list;
    private final Map<String, Sha256> known = new HashMap<>();
    private final List<Noted> pending = new ArrayList<>();
    private long lastNoted = System.nanoTime();

    DigestNotes(TransferNotes notes) {
        list = new NotedList<>(notes, "digests", Noted.CODEC);
        list.read().forEach(noted -> known.put(noted.key(), noted.digest()));
    }

    /** A hash of any text, in 32 hexadecimal digits. */
    public static String key(String text) {
        return Sha256.of(text.getBytes(UTF_8)).toString().substring(0, 32);
    }

    /** Reads a stream to its end, and closes it. */
    public static Sha256 of(InputStream content, Cancellation cancellation) {
        MessageDigest digest = Sha256.newDigest();
        feed(digest, content, cancellation);
        return Sha256.finish(digest);
    }

    /** Reads a stream of {@link UploadContent} or of a {@link SiteReader} to its end, and closes it. */
    public static void feed(MessageDigest digest, InputStream content, Cancellation cancellation) {
        try (content) {
            StreamSlices.forEach(content, new byte[64 << 10], cancellation, digest::update);
        } catch (IOException e) {
            throw PlainRemote.brokenRead(e);
        }
    }

    synchronized Optional<Sha256> get(String key) {
        return Optional.ofNullable(known.get(key));
    }

    boolean isSent(FileToStage file) {
        return get(file.key()).isPresent();
    }

    boolean isSent(Change.Write<UploadContent> write) {
        return get(FileToStage.keyOf(write.path(), write.content())).isPresent();
    }

    Sha256 compute(String key, Supplier<Sha256> work) {
        return get(key).orElseGet(() -> {
            Sha256 digest = work.get();
            put(key, digest);
            return digest;
        });
    }

    synchronized void put(String key, Sha256 digest) {
        known.put(key, digest);
        pending.add(new Noted(key, digest));
        if (System.nanoTime() - lastNoted > NOTE_EVERY_NANOS) {
            notePending();
        }
    }

    @Override
    public void close() {
        notePending();
    }

    private synchronized void notePending() {
        list.append(pending);
        pending.clear();
        lastNoted = System.nanoTime();
    }
}
