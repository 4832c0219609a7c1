package dev.satchel.protocol.wire;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;

/** The JSON forms of the values in {@code dev.satchel.protocol}. */
public final class ValueCodecs {
    public static final JsonCodec<Receipt> RECEIPT = new JsonCodec<>(
            (receipt, json) -> json.text("transaction", receipt.transaction())
                    .revision("revision", receipt.revision())
                    .text("author", receipt.author())
                    .text("message", receipt.message())
                    .number("time", receipt.time().toEpochMilli()),
            json -> new Receipt(
                    json.text("transaction"),
                    json.optionalRevision("revision"),
                    json.text("author"),
                    json.text("message"),
                    json.time("time")));

    /** An entry's version does not travel: on a Satchel server it follows from the rest. */
    public static final JsonCodec<Entry> ENTRY = new JsonCodec<>(ValueCodecs::writeEntry, ValueCodecs::readEntry);

    public static final JsonCodec<Conflict> CONFLICT = new JsonCodec<>(
            (conflict, json) -> json.text("path", conflict.path())
                    .choice("change", conflict.change())
                    .choice("reason", conflict.reason())
                    .object("theirs", conflict.theirs(), ENTRY),
            json -> new Conflict(
                    json.path("path"),
                    json.choice("change", Change.Kind.class),
                    json.choice("reason", Conflict.Reason.class),
                    json.optionalObject("theirs", ENTRY)));

    public static final JsonCodec<Change<StoredFile>> CHANGE =
            new JsonCodec<>(ValueCodecs::writeChange, ValueCodecs::readChange);

    private ValueCodecs() {}

    private static void writeEntry(Entry entry, JsonWriter json) {
        json.text("path", entry.path())
                .choice("type", entry.type())
                .number("size", entry.size())
                .text("sha256", entry.sha256())
                .number("modified", entry.modified().toEpochMilli())
                .flag("executable", entry.executable())
                .metadata("meta", entry.metadata());
    }

    private static Entry readEntry(JsonObject json) {
        if (json.choice("type", Entry.Type.class) == Entry.Type.FOLDER) {
            return Entry.folder(json.path("path"), json.time("modified"), json.metadata("meta"));
        }
        return Entry.file(
                json.path("path"),
                json.number("size"),
                Sha256.parse(json.text("sha256")),
                json.time("modified"),
                json.flag("executable"),
                json.metadata("meta"));
    }

    /** A file of one chunk is its own root, which is then left out. */
    static void writeRoot(StoredContent content, JsonWriter json) {
        ChunkRef root = content.root();
        if (root.level() > 0 || !root.digest().equals(content.sha256())) {
            json.text("root", root.digest()).number("level", root.level());
        }
    }

    static StoredContent readContent(JsonObject json, Sha256 sha256) {
        long size = json.number("size");
        if (size > Limits.FILE_BYTES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception("'%s' is past the limit of 5 TiB. Split it.", json.text("path"));
        }
        Sha256 root = json.has("root") ? Sha256.parse(json.text("root")) : sha256;
        return new StoredContent(new ChunkRef(root, size, json.count("level", 0)), sha256);
    }

    private static void writeChange(Change<StoredFile> change, JsonWriter json) {
        json.choice("kind", change.kind())
                .text("path", change.path())
                .text("expected", change.expected())
                .metadata("meta", change.metadata());
        if (change instanceof Change.Write<StoredFile> write) {
            StoredFile file = write.content();
            json.number("size", file.size())
                    .text("sha256", file.content().sha256())
                    .number("modified", file.modified().toEpochMilli())
                    .flag("executable", file.executable());
            writeRoot(file.content(), json);
        } else if (change instanceof Change.Restore<StoredFile> restore) {
            json.text("from", restore.from()).revision("revision", restore.revision());
        } else if (change instanceof Change.Move<StoredFile> move) {
            json.text("from", move.from());
        } else if (change instanceof Change.Delete<StoredFile> delete) {
            json.flag("recursive", delete.recursive());
        }
    }

    private static Change<StoredFile> readChange(JsonObject json) {
        RemotePath path = json.path("path");
        Version expected = json.has("expected") ? new Version(json.text("expected")) : null;
        Metadata metadata = json.metadata("meta");
        return switch (json.choice("kind", Change.Kind.class)) {
            case PUT -> new Change.Put<>(path, expected, readFile(json), metadata);
            case APPEND -> new Change.Append<>(path, expected, readFile(json), metadata);
            case RESTORE ->
                new Change.Restore<>(path, expected, json.path("from"), json.revision("revision"), metadata);
            case MAKE_FOLDER -> new Change.MakeFolder<>(path, expected, metadata);
            case MOVE -> new Change.Move<>(json.path("from"), expected, path);
            case DELETE -> new Change.Delete<>(path, expected, json.flag("recursive"));
            case SET_METADATA -> new Change.SetMetadata<>(path, expected, metadata);
        };
    }

    private static StoredFile readFile(JsonObject json) {
        return new StoredFile(
                readContent(json, Sha256.parse(json.text("sha256"))), json.time("modified"), json.flag("executable"));
    }
}
