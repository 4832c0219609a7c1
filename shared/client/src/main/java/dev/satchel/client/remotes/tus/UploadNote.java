package dev.satchel.client.remotes.tus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.remote.TransferNotes;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.JsonCodec;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of one file's upload.
 *
 * @param location for an empty file whose creation failed, the address at which that was tried
 * @param sha256 null until the server has accepted the file
 * @param answer what the server said to the last PATCH, if that was no success
 * @param reported whether the user has been told that it was not accepted, so that the next attempt begins anew
 */
record UploadNote(
        RemotePath path,
        URI location,
        @Nullable Sha256 sha256,
        @Nullable String answer,
        boolean reported) {
    private static final String PREFIX = "tus.file.";
    private static final JsonCodec<UploadNote> CODEC = new JsonCodec<>(
            (note, json) -> json.text("path", note.path())
                    .text("location", note.location())
                    .text("sha256", note.sha256())
                    .text("answer", note.answer())
                    .flag("reported", note.reported()),
            json -> new UploadNote(
                    json.path("path"),
                    URI.create(json.text("location")),
                    json.has("sha256") ? Sha256.parse(json.text("sha256")) : null,
                    json.optionalText("answer"),
                    json.flag("reported")));

    static Optional<UploadNote> of(Change.Write<UploadContent> file, TransferNotes notes) {
        return notes.get(key(file)).map(CODEC::decode);
    }

    static List<UploadNote> all(TransferNotes notes) {
        List<UploadNote> all = new ArrayList<>();
        notes.forEach(PREFIX, (key, note) -> all.add(CODEC.decode(note)));
        return all;
    }

    static void save(Change.Write<UploadContent> file, URI location, @Nullable Sha256 sha256, TransferNotes notes) {
        notes.put(key(file), CODEC.encode(new UploadNote(file.path(), location, sha256, null, false)));
    }

    static void saveAnswer(Change.Write<UploadContent> file, URI location, String answer, TransferNotes notes) {
        notes.put(key(file), CODEC.encode(new UploadNote(file.path(), location, null, answer, false)));
    }

    static void markReported(Change.Write<UploadContent> file, TransferNotes notes) {
        of(file, notes)
                .ifPresent(note -> notes.put(
                        key(file),
                        CODEC.encode(new UploadNote(note.path(), note.location(), null, note.answer(), true))));
    }

    private static String key(Change.Write<UploadContent> file) {
        return PREFIX
                + Sha256.of((file.content().fingerprint() + "/" + file.path()).getBytes(UTF_8))
                        .toString()
                        .substring(0, 32);
    }
}
