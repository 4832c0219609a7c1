package dev.satchel.server.upkeep;

import dev.satchel.protocol.Revision;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.SearchTable;
import dev.satchel.server.tree.SearchBlock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Drops old revisions. Their receipts stay, so that a late retry of a commit is still recognised. */
record RevisionRetention(Catalog catalog, UpkeepLease lease, UpkeepListener listener) {
    private static final int BATCH = 256;
    private static final long FOLDERS_AT_A_TIME = 5000;

    /** Keeps the revision that was the newest at {@code since}, and all later ones. Returns the versions dropped. */
    long keepFrom(Instant since) {
        Revision wanted = catalog.read(tables -> tables.revisions().newestAt(since));
        // Readers are refused a revision before any of its rows go.
        CatalogState state = lease.write(tables -> tables.revisions().dropBefore(wanted));
        Revision oldest = state.oldest();
        if (oldest.equals(Revision.EMPTY)) {
            return 0;
        }
        long dropped = dropVersions(oldest);
        for (long first = 0; first <= state.folders(); first += FOLDERS_AT_A_TIME) {
            long from = first;
            lease.update(tables -> tables.touches().deleteUpTo(oldest, from, from + FOLDERS_AT_A_TIME));
            listener.progress("folders tidied", first);
        }
        dropSearchBlocks(oldest);
        return dropped;
    }

    private long dropVersions(Revision oldest) {
        List<NodeRow> dead = new ArrayList<>();
        long read = 0;
        long dropped = 0;
        for (NodeRow node : TableScans.nodes(catalog)) {
            if (node.died() <= oldest.number()) {
                dead.add(node);
                dropped++;
            }
            if (dead.size() == BATCH) {
                lease.update(tables -> tables.nodes().delete(dead));
                dead.clear();
            }
            listener.progress("versions dated", ++read);
        }
        lease.update(tables -> tables.nodes().delete(dead));
        return dropped;
    }

    private void dropSearchBlocks(Revision oldest) {
        List<SearchTable.Block> dead = new ArrayList<>();
        for (SearchTable.Block block : TableScans.searchBlocks(catalog)) {
            if (block.revision() > oldest.number()) {
                break;
            }
            if (!catalog.read(tables -> listsKeptVersion(tables, block, oldest))) {
                dead.add(block);
            }
            if (dead.size() == BATCH) {
                lease.update(tables -> dead.forEach(tables.search()::delete));
                dead.clear();
            }
            listener.progress("revisions tidied", block.revision());
        }
        lease.update(tables -> dead.forEach(tables.search()::delete));
    }

    private static boolean listsKeptVersion(CatalogTables tables, SearchTable.Block block, Revision oldest) {
        return tables.search().entries(block).map(SearchBlock::items).orElse(List.of()).stream()
                .map(item -> tables.nodes().at(item.key(), oldest))
                .anyMatch(node -> node != null && node.born() == block.revision());
    }
}
