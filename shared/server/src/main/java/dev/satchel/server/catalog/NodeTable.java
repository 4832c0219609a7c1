package dev.satchel.server.catalog;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.storage.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every kept version of every file and folder. A file costs one row and one index entry. */
public final class NodeTable {
    /** The size of a full page. */
    public static final int PAGE = 256;

    private static final String SELECT = """
            SELECT parent, name, born, died, folder, modified, executable, bytes, sha256, root, root_level, metadata
            FROM node --DERBY-PROPERTIES index=node_key
            """;
    private static final String FIRST = " ORDER BY parent, name, died FETCH FIRST ? ROWS ONLY";

    private final Sql sql;

    NodeTable(Sql sql) {
        this.sql = sql;
    }

    public @Nullable NodeRow at(NodeKey key, Revision revision) {
        return sql.first(
                        SELECT + "WHERE parent = ? AND name = ? AND died > ?" + FIRST,
                        NodeTable::read,
                        key.parent(),
                        StoredNames.encode(key.name()),
                        revision.number(),
                        1)
                .filter(node -> node.born() <= revision.number())
                .orElse(null);
    }

    /** What is in a folder, by name, from the first name that is not before {@code from}. It reads as it goes. */
    public Iterable<NodeRow> children(long folder, Revision revision, String from) {
        return () -> new PagedIterator<>(
                PAGE,
                last -> sql.list(
                        SELECT + "WHERE parent = ? AND name >= ? AND died > ? AND born <= ?" + FIRST,
                        NodeTable::read,
                        folder,
                        StoredNames.encode(last == null ? from : last.name() + '\0'),
                        revision.number(),
                        revision.number(),
                        PAGE));
    }

    /** A page of all versions in all folders, in the order of the table's key. */
    public List<NodeRow> allAfter(@Nullable NodeRow last) {
        List<NodeRow> page = new ArrayList<>();
        if (last != null) {
            byte[] name = StoredNames.encode(last.name());
            page.addAll(sql.list(
                    SELECT + "WHERE parent = ? AND name >= ? AND (name > ? OR died > ?)" + FIRST,
                    NodeTable::read,
                    last.key().parent(),
                    name,
                    name,
                    last.died(),
                    PAGE));
        }
        if (page.size() < PAGE) {
            page.addAll(sql.list(
                    SELECT + "WHERE parent > ?" + FIRST,
                    NodeTable::read,
                    last == null ? -1 : last.key().parent(),
                    PAGE - page.size()));
        }
        return page;
    }

    /** The last revision, up to this one, that removed or replaced what was at a key; 0 if none did. */
    public long lastDeath(NodeKey key, Revision revision) {
        String query = """
                SELECT MAX(died) FROM node --DERBY-PROPERTIES index=node_key
                WHERE parent = ? AND name = ? AND died <= ?""";
        return sql.number(query, key.parent(), StoredNames.encode(key.name()), revision.number());
    }

    /** Where a folder was last put, up to a revision. It may have been deleted since. */
    public Optional<NodeKey> keyOf(long folder, Revision revision) {
        String query = """
                SELECT parent, name FROM folder --DERBY-PROPERTIES index=folder_key
                WHERE folder = ? AND born <= ? ORDER BY folder, born DESC FETCH FIRST ROW ONLY""";
        return sql.first(query, NodeTable::readKey, folder, revision.number());
    }

    public void add(List<NodeRow> nodes) {
        sql.batch("INSERT INTO node VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", nodes, NodeTable::values);
        sql.batch(
                "INSERT INTO folder VALUES (?, ?, ?, ?)",
                folders(nodes),
                node -> Sql.row(node.folder(), node.born(), node.key().parent(), StoredNames.encode(node.name())));
    }

    /** Makes {@code revision} the first that does not hold these nodes. */
    public void end(List<NodeRow> nodes, Revision revision) {
        sql.batch(
                "UPDATE node SET died = ? WHERE parent = ? AND name = ? AND died = ?",
                nodes,
                node -> Sql.row(revision.number(), node.key().parent(), StoredNames.encode(node.name()), node.died()));
    }

    /** Forgets nodes that no revision holds. */
    public void delete(List<NodeRow> nodes) {
        sql.batch(
                "DELETE FROM node WHERE parent = ? AND name = ? AND died = ?",
                nodes,
                node -> Sql.row(node.key().parent(), StoredNames.encode(node.name()), node.died()));
        sql.batch(
                "DELETE FROM folder WHERE folder = ? AND born = ?",
                folders(nodes),
                node -> Sql.row(node.folder(), node.born()));
    }

    private static List<NodeRow> folders(List<NodeRow> nodes) {
        return nodes.stream().filter(NodeRow::isFolder).toList();
    }

    private static @Nullable Object[] values(NodeRow node) {
        StoredContent content = requireNonNullElse(node.content(), StoredContent.EMPTY);
        ChunkRef root = content.root();
        return Sql.row(
                node.key().parent(),
                StoredNames.encode(node.name()),
                node.died(),
                node.born(),
                node.folder(),
                node.modified().toEpochMilli(),
                node.executable(),
                root.size(),
                node.isFolder() ? null : content.sha256().toBytes(),
                root.digest().equals(content.sha256()) ? null : root.digest().toBytes(),
                root.level(),
                node.metadata().isEmpty() ? null : node.metadata().toBytes());
    }

    private static NodeKey readKey(ResultSet row) throws SQLException {
        return new NodeKey(row.getLong(1), StoredNames.decode(row.getBytes(2)));
    }

    private static NodeRow read(ResultSet row) throws SQLException {
        byte[] metadata = row.getBytes(12);
        return new NodeRow(
                readKey(row),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5),
                readContent(row),
                Instant.ofEpochMilli(row.getLong(6)),
                row.getBoolean(7),
                metadata == null ? Metadata.NONE : Metadata.fromBytes(metadata));
    }

    private static @Nullable StoredContent readContent(ResultSet row) throws SQLException {
        byte[] sha256 = row.getBytes(9);
        if (sha256 == null) {
            return null;
        }
        Sha256 root = Sha256.fromBytes(requireNonNullElse(row.getBytes(10), sha256));
        return new StoredContent(new ChunkRef(root, row.getLong(8), row.getInt(11)), Sha256.fromBytes(sha256));
    }
}
