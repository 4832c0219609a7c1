package dev.satchel.client.remotes.satchel;

import dev.satchel.client.remote.TransferNotes;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.StoredFile;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The content that the server holds whole, by fingerprint, kept in the transaction's {@link TransferNotes}.
 *
 * <p>A note holds many files: a version byte, and then for each its fingerprint, size, level, root and, if that differs,
 * the digest of the whole.
 */
final class StagedFiles {
    private static final String ALL_NOTES = "satchel.";
    private static final String FILE_NOTES = ALL_NOTES + "files.";
    private static final int VERSION = 1;
    private static final long SAVE_EVERY_NANOS = 2_000_000_000L;
    private static final int SAVE_AT_BYTES = 512 << 10;

    private final TransferNotes notes;
    private final Map<String, StoredContent> contents = new ConcurrentHashMap<>();
    private final ByteArrayOutputStream unsaved = new ByteArrayOutputStream();
    private int noteCount;
    private long savedAt = System.nanoTime();

    StagedFiles(TransferNotes notes) {
        this.notes = notes;
        notes.forEach(FILE_NOTES, (key, note) -> load(ByteBuffer.wrap(note)));
    }

    /** Forgets all that was staged, the list of changes too. */
    static void forget(TransferNotes notes) {
        notes.removeAll(ALL_NOTES);
    }

    boolean has(UploadContent content) {
        return contents.containsKey(content.fingerprint());
    }

    StoredFile get(UploadContent content) {
        StoredContent stored = contents.get(content.fingerprint());
        if (stored == null) {
            throw ProblemCode.UPLOAD_EXPIRED.exception("The server does not have all the content yet. Send it again.");
        }
        return new StoredFile(stored, content.modified(), content.executable());
    }

    void add(String fingerprint, StoredContent content) {
        contents.put(fingerprint, content);
        if (unsaved.size() == 0) {
            unsaved.write(VERSION);
        }
        ChunkRef root = content.root();
        unsaved.write(fingerprint.length());
        unsaved.writeBytes(fingerprint.getBytes(StandardCharsets.US_ASCII));
        unsaved.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(root.size()).array());
        unsaved.write(root.level());
        unsaved.writeBytes(root.digest().toBytes());
        if (root.isIndex()) {
            unsaved.writeBytes(content.sha256().toBytes());
        }
    }

    void saveIfDue(Supplier<Map<String, byte[]>> others) {
        if (unsaved.size() >= SAVE_AT_BYTES || (unsaved.size() > 0 && System.nanoTime() - savedAt > SAVE_EVERY_NANOS)) {
            save(others.get());
        }
    }

    /** Saves what has been added, and {@code others} in the same write. */
    void save(Map<String, byte[]> others) {
        Map<String, byte[]> all = new HashMap<>(others);
        if (unsaved.size() > 0) {
            all.put(FILE_NOTES + noteCount++, unsaved.toByteArray());
        }
        if (!all.isEmpty()) {
            notes.putAll(all);
        }
        unsaved.reset();
        savedAt = System.nanoTime();
    }

    private void load(ByteBuffer note) {
        noteCount++;
        if (note.get() != VERSION) {
            throw ProblemCode.NEWER_FORMAT.exception("A newer Satchel began this upload. Finish it with that one.");
        }
        while (note.hasRemaining()) {
            String fingerprint = new String(take(note, note.get()), StandardCharsets.US_ASCII);
            long size = note.getLong();
            int level = note.get();
            ChunkRef root = new ChunkRef(Sha256.fromBytes(take(note, Sha256.BYTES)), size, level);
            Sha256 whole = root.isIndex() ? Sha256.fromBytes(take(note, Sha256.BYTES)) : root.digest();
            contents.put(fingerprint, new StoredContent(root, whole));
        }
    }

    private static byte[] take(ByteBuffer note, int count) {
        byte[] bytes = new byte[count];
        note.get(bytes);
        return bytes;
    }
}
