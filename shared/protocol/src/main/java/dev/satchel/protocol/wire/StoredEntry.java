package dev.satchel.protocol.wire;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import org.jspecify.annotations.Nullable;

/**
 * An entry, and where its bytes are.
 *
 * @param content null for a folder
 * @param suspect in a listing, whether the server knows of damage and cannot rule out that it is in this file
 */
public record StoredEntry(Entry entry, @Nullable StoredContent content, boolean suspect) {
    public static final JsonCodec<StoredEntry> CODEC = new JsonCodec<>(StoredEntry::write, StoredEntry::read);

    /** The reply to a stat, a listing or a search. */
    public static final JsonCodec<ResultPage<StoredEntry>> PAGE = ResultPage.codec(CODEC);

    public StoredEntry(Entry entry, @Nullable StoredContent content) {
        this(entry, content, false);
    }

    private void write(JsonWriter json) {
        ValueCodecs.ENTRY.writer().accept(entry, json);
        if (content != null) {
            ValueCodecs.writeRoot(content, json);
        }
        json.flag("suspect", suspect);
    }

    private static StoredEntry read(JsonObject json) {
        Entry entry = ValueCodecs.ENTRY.reader().apply(json);
        Sha256 sha256 = entry.sha256();
        return new StoredEntry(
                entry, sha256 == null ? null : ValueCodecs.readContent(json, sha256), json.flag("suspect"));
    }
}
