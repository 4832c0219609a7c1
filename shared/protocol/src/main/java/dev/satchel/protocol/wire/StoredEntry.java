package dev.satchel.protocol.wire;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import org.jspecify.annotations.Nullable;

/**
 * An entry, and where its bytes are.
 *
 * @param content null for a folder
 */
public record StoredEntry(Entry entry, @Nullable StoredContent content) {
    public static final Codec<StoredEntry> CODEC = new Codec<>(StoredEntry::write, StoredEntry::read);

    /** The reply to a stat, a listing or a search. */
    public static final Codec<Page<StoredEntry>> PAGE = Page.codec(CODEC);

    private void write(JsonWriter json) {
        Codecs.ENTRY.writer().accept(entry, json);
        if (content != null) {
            Codecs.writeRoot(content, json);
        }
    }

    private static StoredEntry read(JsonObject json) {
        Entry entry = Codecs.ENTRY.reader().apply(json);
        Sha256 sha256 = entry.sha256();
        return new StoredEntry(entry, sha256 == null ? null : Codecs.readContent(json, sha256));
    }
}
