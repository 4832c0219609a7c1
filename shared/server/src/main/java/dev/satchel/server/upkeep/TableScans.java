package dev.satchel.server.upkeep;

import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.NodeTable;
import dev.satchel.server.catalog.PackLifeTable;
import dev.satchel.server.catalog.PackLifeTable.PackStatus;
import dev.satchel.server.catalog.PagedIterator;
import dev.satchel.server.catalog.SearchTable;
import org.jspecify.annotations.Nullable;

/** Goes through whole tables with a short transaction for each page, so that commits go on between them. */
final class TableScans {
    private TableScans() {}

    /** Every kept version that is there from start to end, and perhaps others. */
    static Iterable<NodeRow> nodes(Catalog catalog) {
        return () -> new PagedIterator<>(
                NodeTable.PAGE, last -> catalog.read(tables -> tables.nodes().allAfter(last)));
    }

    static Iterable<PackStatus> retiredPacks(Catalog catalog) {
        return () -> new PagedIterator<>(
                PackLifeTable.PAGE,
                last -> catalog.read(tables -> tables.packLives().retiredAfter(last)));
    }

    static Iterable<PackStatus> packs(Catalog catalog) {
        return packsAfter(catalog, null);
    }

    static Iterable<PackStatus> packsAfter(Catalog catalog, @Nullable Long id) {
        return () -> new PagedIterator<>(
                PackLifeTable.PAGE,
                last -> catalog.read(tables -> tables.packLives().after(last == null ? id : Long.valueOf(last.id()))));
    }

    static Iterable<SearchTable.Block> searchBlocks(Catalog catalog) {
        return () -> new PagedIterator<>(
                SearchTable.PAGE,
                last -> catalog.read(tables -> last == null
                        ? tables.search().page(0, 0)
                        : tables.search().page(last.revision(), last.part() + 1)));
    }
}
