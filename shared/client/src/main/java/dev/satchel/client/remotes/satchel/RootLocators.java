package dev.satchel.client.remotes.satchel;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.remote.ListedEntry;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.StoredEntry;

/** Keeps a file's root in {@link ListedEntry#locator}: as {@code level:digest}, or as nothing if the file is its own root. */
final class RootLocators {
    private RootLocators() {}

    static ListedEntry listed(StoredEntry stored) {
        StoredContent content = stored.content();
        if (content == null
                || (!content.root().isIndex() && content.root().digest().equals(content.sha256()))) {
            return new ListedEntry(stored.entry(), "", stored.suspect());
        }
        ChunkRef root = content.root();
        return new ListedEntry(stored.entry(), root.level() + ":" + root.digest(), stored.suspect());
    }

    static ChunkRef root(ListedEntry file) {
        Entry entry = file.entry();
        String locator = file.locator();
        if (locator.isEmpty()) {
            return new ChunkRef(requireNonNull(entry.sha256(), "A folder has no content"), entry.size(), 0);
        }
        return new ChunkRef(Sha256.parse(locator.substring(2)), entry.size(), Character.digit(locator.charAt(0), 10));
    }
}
