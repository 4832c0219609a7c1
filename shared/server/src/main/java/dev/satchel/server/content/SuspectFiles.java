package dev.satchel.server.content;

import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.FileDigestTable.Verdict;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Marks the listed files that may be damaged, so that a client does not skip them as unchanged. It costs next to
 * nothing while no damage is known.
 */
public final class SuspectFiles {
    private static final int MAX_DAMAGE = 4096;
    private static final int WALKS_A_PAGE = 256;
    private static final int REMEMBERED = 100_000;

    private final Catalog catalog;
    private final ContentReader contentReader;
    private volatile Cleared cleared = new Cleared(Set.of(), Set.of());

    /** Files of several chunks that hold none of these lost ones. */
    private record Cleared(Set<Sha256> lost, Set<ChunkRef> roots) {}

    public SuspectFiles(Catalog catalog, ContentReader contentReader) {
        this.catalog = catalog;
        this.contentReader = contentReader;
    }

    /** Where finding out would take long, it marks a file that may be sound. Its sender then only reads it again. */
    public ResultPage<StoredEntry> mark(ResultPage<StoredEntry> page) {
        Check check = catalog.read(Check::new);
        if (check.lost.isEmpty() && !check.tooMuch && !check.anyFalse) {
            return page;
        }
        List<StoredEntry> items = new ArrayList<>();
        for (StoredEntry item : page.items()) {
            StoredContent content = item.content();
            items.add(new StoredEntry(item.entry(), content, content != null && check.isSuspect(content)));
        }
        return new ResultPage<>(page.revision(), items, page.next());
    }

    /** One page's view of the damage. */
    private final class Check {
        private final Set<Sha256> lost;
        private final boolean tooMuch;
        private final boolean anyFalse;
        private int walks;

        Check(CatalogTables tables) {
            List<Sha256> damaged = tables.damage().digests(MAX_DAMAGE);
            lost = new HashSet<>(damaged);
            lost.removeAll(tables.packs().locate(damaged).keySet());
            tooMuch = damaged.size() == MAX_DAMAGE;
            anyFalse = tables.fileDigests().hasFalse();
        }

        boolean isSuspect(StoredContent content) {
            ChunkRef root = content.root();
            if (tooMuch || lost.contains(root.digest())) {
                return true;
            }
            return root.isIndex() && (hasFalseDigest(content) || (!lost.isEmpty() && mayHoldLost(root)));
        }

        private boolean hasFalseDigest(StoredContent content) {
            return anyFalse && contentReader.verdictOn(content) == Verdict.FALSE;
        }

        private boolean mayHoldLost(ChunkRef root) {
            Cleared known = cleared;
            if (!known.lost.equals(lost)) {
                known = new Cleared(lost, ConcurrentHashMap.newKeySet());
                cleared = known;
            }
            if (known.roots.contains(root)) {
                return false;
            }
            if (++walks > WALKS_A_PAGE || holdsLost(root)) {
                return true;
            }
            if (known.roots.size() < REMEMBERED) {
                known.roots.add(root);
            }
            return false;
        }

        private boolean holdsLost(ChunkRef root) {
            try {
                return !contentReader.lostIn(root).isEmpty();
            } catch (SatchelException e) {
                // A listing must work while the store is down, so the rest of the page is marked without reading.
                walks = WALKS_A_PAGE;
                return true;
            }
        }
    }
}
