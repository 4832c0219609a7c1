package dev.satchel.server.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.NodeKey;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.catalog.SearchTable;
import dev.satchel.server.catalog.TouchTable;
import dev.satchel.server.tree.DepthFirstWalk;
import dev.satchel.server.tree.HeapEstimates;
import dev.satchel.server.tree.NodePath;
import dev.satchel.server.tree.SearchBlock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The next revision while it is being written, inside the commit's transaction. It writes in batches. */
final class RevisionDraft {
    private static final long BATCH_WEIGHT = 1 << 20;
    private static final int MAX_TOUCHED_FOLDERS = 20_000;

    private final CatalogTables tables;
    private final Revision revision;
    private final Instant now;
    private final long oldFolders;
    private final Map<NodeKey, Edit> edits = new LinkedHashMap<>();
    private final Map<Long, TouchTable.Span> touches = new HashMap<>();
    private final Set<NodeKey> touchedFolders = new HashSet<>();
    // The highest name written to each folder that this draft made. A name after it needs no look-up.
    private final Map<Long, String> highestInNewFolder = new HashMap<>();
    private SearchBlock searchBlock = new SearchBlock();
    private int searchParts;
    private long editWeight;
    private long folders;
    private int longestPath;

    /** What the table holds at a key, and what it is to hold. */
    private record Edit(@Nullable NodeRow stored, @Nullable NodeRow wanted) {}

    RevisionDraft(CatalogTables tables, CatalogState state, Instant now) {
        this.tables = tables;
        this.revision = state.head().next();
        this.now = now;
        this.oldFolders = state.folders();
        this.folders = state.folders();
        this.longestPath = state.longestPath();
    }

    Revision revision() {
        return revision;
    }

    @Nullable
    NodeRow get(NodeKey key) {
        Edit edit = edits.get(key);
        if (edit != null) {
            return edit.wanted();
        }
        String highest = highestInNewFolder.get(key.parent());
        return highest != null && key.name().compareTo(highest) > 0
                ? null
                : tables.nodes().at(key, revision);
    }

    /** Shows all that is below a folder by now, or only what is directly in it. The visitor may remove what it sees. */
    void forEachBelow(NodePath folder, boolean recursive, Consumer<NodePath> visitor) {
        flushEdits();
        DepthFirstWalk.below(
                folder,
                (nodePath, last) -> nodePath.node().isFolder()
                                && (recursive || nodePath.path().equals(folder.path()))
                        ? nodePath.down(tables.nodes()
                                .children(nodePath.node().folder(), revision, last == null ? "" : last.nextName()))
                        : Collections.emptyIterator(),
                nodePath -> {
                    visitor.accept(nodePath);
                    return true;
                });
    }

    NodeRow newFolder(NodeKey key, Metadata metadata) {
        highestInNewFolder.put(++folders, "");
        return NodeRow.folder(key, revision, folders, now, metadata);
    }

    /** Says that no more is likely to be written to a folder. */
    void leave(NodeRow folder) {
        highestInNewFolder.remove(folder.folder());
    }

    /** Writes a node in the place of {@code replaced}, which is what {@link #get} gave. */
    void put(NodePath nodePath, @Nullable NodeRow replaced) {
        NodeRow node = nodePath.node();
        highestInNewFolder.computeIfPresent(
                node.key().parent(), (id, highest) -> node.name().compareTo(highest) > 0 ? node.name() : highest);
        notePath(nodePath.path().toString().getBytes(UTF_8).length);
        edit(nodePath, replaced, node);
    }

    void remove(NodePath nodePath) {
        edit(nodePath, nodePath.node(), null);
    }

    void notePath(int bytes) {
        longestPath = Math.max(longestPath, bytes);
    }

    /** Writes what is left, and makes this the newest revision. */
    void publish(Receipt receipt) {
        flushEdits();
        flushTouches();
        flushSearchBlock();
        tables.revisions().add(receipt, folders, longestPath);
    }

    private void edit(NodePath nodePath, @Nullable NodeRow replaced, @Nullable NodeRow wanted) {
        // Flushed before the edit and not after, so that a move and the change that follows it make one row.
        if (editWeight > BATCH_WEIGHT && !edits.containsKey(nodePath.node().key())) {
            flushEdits();
            flushTouches();
        }
        edits.merge(
                nodePath.node().key(), new Edit(replaced, wanted), (first, next) -> new Edit(first.stored(), wanted));
        editWeight += HeapEstimates.of(nodePath.path(), nodePath.node().metadata());
        touch(nodePath);
    }

    /**
     * Records the change in each folder above the node. A folder's ancestors are recorded only once: if one of them
     * moves, that edit records both its old and its new ancestors.
     */
    private void touch(NodePath nodePath) {
        if (touchedFolders.size() > MAX_TOUCHED_FOLDERS) {
            touchedFolders.clear();
        }
        for (NodePath step = nodePath; step.up() != null; step = step.up()) {
            NodeKey key = step.node().key();
            if (step.node().isFolder() && !touchedFolders.add(key)) {
                return;
            }
            // A new folder is compared whole.
            if (key.parent() <= oldFolders) {
                touches.merge(key.parent(), new TouchTable.Span(key.name(), key.name()), TouchTable.Span::union);
            }
        }
    }

    private void flushEdits() {
        List<NodeRow> ended = new ArrayList<>();
        List<NodeRow> undone = new ArrayList<>();
        List<NodeRow> added = new ArrayList<>();
        for (Edit edit : edits.values()) {
            if (edit.stored() != null) {
                (edit.stored().born() == revision.number() ? undone : ended).add(edit.stored());
            }
            if (edit.wanted() != null) {
                added.add(edit.wanted());
            }
        }
        tables.nodes().end(ended, revision);
        tables.nodes().delete(undone);
        tables.nodes().add(added);
        added.forEach(this::index);
        edits.clear();
        editWeight = 0;
    }

    private void flushTouches() {
        tables.touches().add(revision, touches);
        touches.clear();
    }

    private void index(NodeRow node) {
        searchBlock.add(node);
        if (searchBlock.isFull()) {
            flushSearchBlock();
        }
    }

    private void flushSearchBlock() {
        if (!searchBlock.isEmpty()) {
            SearchTable.Block block = new SearchTable.Block(revision.number(), searchParts++, searchBlock.signature());
            tables.search().add(block, searchBlock.entries());
            searchBlock = new SearchBlock();
        }
    }
}
