package dev.satchel.client.platform.disk;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.JsonObject;
import java.time.Instant;
import java.time.format.DateTimeParseException;

/**
 * The record of one commit that is left beside plain files, for people and other programs to read: a line of JSON for
 * the commit, then one for each path that it changed.
 */
public final class CommitManifest {
    /** The folder, at the top of a remote or of a followed folder, that holds Satchel's own files. */
    public static final RemotePath HOME = RemotePath.of(".satchel");

    /** Holds the manifests, whose names sort from oldest to newest. */
    public static final RemotePath COMMITS = HOME.child("commits");

    public static final String SUFFIX = ".jsonl";

    private static final int FORMAT = 1;

    /** The first line. */
    public static final JsonCodec<Receipt> HEAD = new JsonCodec<>(
            (receipt, json) -> json.number("format", FORMAT)
                    .text("transaction", receipt.transaction())
                    .revision("revision", receipt.revision())
                    .text("author", receipt.author())
                    .text("message", receipt.message())
                    .text("time", receipt.time()),
            json -> {
                requireKnown(json, "A manifest");
                return new Receipt(
                        json.text("transaction"),
                        json.optionalRevision("revision"),
                        json.text("author"),
                        json.text("message"),
                        time(json, "time"));
            });

    /** An entry of any remote. */
    public static final JsonCodec<Entry> ENTRY = new JsonCodec<>(
            (entry, json) -> json.text("path", entry.path())
                    .choice("type", entry.type())
                    .number("size", entry.size())
                    .text("sha256", entry.sha256())
                    .number("modified", entry.modified().toEpochMilli())
                    .flag("executable", entry.executable())
                    .metadata("meta", entry.metadata())
                    .text("version", entry.version()),
            json -> new Entry(
                    json.path("path"),
                    json.choice("type", Entry.Type.class),
                    json.number("size"),
                    json.has("sha256") ? Sha256.parse(json.text("sha256")) : null,
                    json.time("modified"),
                    json.flag("executable"),
                    json.metadata("meta"),
                    new Version(json.text("version"))));

    /** Each later line: the entry as the commit left it, or its path and {@code deleted}; and what was there before. */
    public static final JsonCodec<Difference> LINE = new JsonCodec<>(
            (difference, json) -> {
                if (difference.after() == null) {
                    json.text("path", difference.path()).flag("deleted", true);
                } else {
                    ENTRY.writer().accept(difference.after(), json);
                }
                json.object("before", difference.before(), ENTRY);
            },
            json -> new Difference(
                    json.path("path"),
                    json.optionalObject("before", ENTRY),
                    json.flag("deleted") ? null : ENTRY.reader().apply(json)));

    private CommitManifest() {}

    /** Refuses an object whose {@code format} is newer than this program; {@code what} begins the message. */
    public static void requireKnown(JsonObject json, String what) {
        if (json.number("format") > FORMAT) {
            throw ProblemCode.NEWER_FORMAT.exception("%s was written by a newer Satchel. Update this one.", what);
        }
    }

    private static Instant time(JsonObject json, String name) {
        try {
            return Instant.parse(json.text(name));
        } catch (DateTimeParseException e) {
            throw ProblemCode.INVALID_REQUEST
                    .exception("The %s of a manifest is not an ISO 8601 time.", name)
                    .causedBy(e);
        }
    }
}
