package dev.satchel.server.catalog;

import dev.satchel.storage.sql.Sql;
import java.util.List;
import java.util.Optional;

/** The blocks of the search index. A revision's blocks list the nodes that it made. */
public final class SearchTable {
    /** The size of a full page. */
    public static final int PAGE = 256;

    private final Sql sql;

    /** A block, without its entries. */
    public record Block(long revision, int part, byte[] signature) {}

    SearchTable(Sql sql) {
        this.sql = sql;
    }

    public void add(Block block, byte[] entries) {
        sql.update(
                "INSERT INTO search_block VALUES (?, ?, ?, ?)", block.revision, block.part, block.signature, entries);
    }

    /** The blocks from this one on, in order. It reads as it goes. */
    public Iterable<Block> from(long revision, int part) {
        return () -> new PagedIterator<>(
                PAGE, last -> last == null ? page(revision, part) : page(last.revision, last.part + 1));
    }

    public Optional<byte[]> entries(Block block) {
        return sql.first(
                "SELECT entries FROM search_block WHERE revision = ? AND part = ?",
                row -> row.getBytes(1),
                block.revision,
                block.part);
    }

    public void delete(Block block) {
        sql.update("DELETE FROM search_block WHERE revision = ? AND part = ?", block.revision, block.part);
    }

    /** A page of the blocks from this one on. */
    public List<Block> page(long revision, int part) {
        String query = """
                SELECT revision, part, signature FROM search_block --DERBY-PROPERTIES index=search_block_key
                WHERE revision >= ? AND (revision > ? OR part >= ?) ORDER BY revision, part FETCH FIRST ? ROWS ONLY""";
        return sql.list(
                query,
                row -> new Block(row.getLong(1), row.getInt(2), row.getBytes(3)),
                revision,
                revision,
                part,
                PAGE);
    }
}
