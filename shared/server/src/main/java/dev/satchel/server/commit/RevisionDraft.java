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
    private static final int MOST_TOUCHED_FOLDERS = 20_000;

    private final CatalogTables tables;
    private final Revision revision;
    private final Instant now;
    private final long oldFolders;
    private final Map<NodeKey, Edit> edits = new LinkedHashMap<>();
    private final Map<Long, TouchTable.Span> touches = new HashMap<>();
    private final Set<NodeKey> touchedFolders = new HashSet<>();
    // For a folder of this draft's making, a name that is after all those written to it needs no look-up.
    private final Map<Long, String> highestInNewFolder = new HashMap<>();
    private SearchBlock searchBlock = new SearchBlock();
    private int searchParts;
    private long editWeight;
    private long folders;
    private int longestPath;

    /** What the table holds at a place, and what it is to hold. */
    private record Edit(@Nullable NodeRow stored, @Nullable NodeRow wanted) {}

    RevisionDraft(CatalogTables tables, CatalogState repository, Instant now) {
        this.tables = tables;
        this.revision = repository.head().next();
        this.now = now;
        this.oldFolders = repository.folders();
        this.folders = repository.folders();
        this.longestPath = repository.longestPath();
    }

    Revision revision() {
        return revision;
    }

    @Nullable
    NodeRow get(NodeKey place) {
        Edit edit = edits.get(place);
        if (edit != null) {
            return edit.wanted();
        }
        String highest = highestInNewFolder.get(place.parent());
        return highest != null && place.name().compareTo(highest) > 0
                ? null
                : tables.nodes().at(place, revision);
    }

    /** Shows all that is below a folder by now, or only what is directly in it. The visitor may remove what it sees. */
    void forEachBelow(NodePath folder, boolean recursive, Consumer<NodePath> visitor) {
        flushEdits();
        DepthFirstWalk.below(
                folder,
                (trail, last) ->
                        trail.node().isFolder() && (recursive || trail.path().equals(folder.path()))
                                ? trail.down(tables.nodes()
                                        .children(trail.node().folder(), revision, last == null ? "" : last.nextName()))
                                : Collections.emptyIterator(),
                trail -> {
                    visitor.accept(trail);
                    return true;
                });
    }

    NodeRow newFolder(NodeKey place, Metadata metadata) {
        highestInNewFolder.put(++folders, "");
        return NodeRow.folder(place, revision, folders, now, metadata);
    }

    /** Says that no more is likely to be written to a folder. */
    void leave(NodeRow folder) {
        highestInNewFolder.remove(folder.folder());
    }

    /** Writes the trail's node in the place of {@code replaced}, which is what {@link #get} gave. */
    void put(NodePath trail, @Nullable NodeRow replaced) {
        NodeRow node = trail.node();
        highestInNewFolder.computeIfPresent(
                node.place().parent(), (id, highest) -> node.name().compareTo(highest) > 0 ? node.name() : highest);
        notePath(trail.path().toString().getBytes(UTF_8).length);
        edit(trail, replaced, node);
    }

    void remove(NodePath trail) {
        edit(trail, trail.node(), null);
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

    private void edit(NodePath trail, @Nullable NodeRow replaced, @Nullable NodeRow wanted) {
        // Before, not after: the newest edit stays at hand, so that a change to what was just moved makes one row.
        if (editWeight > BATCH_WEIGHT && !edits.containsKey(trail.node().place())) {
            flushEdits();
            flushTouches();
        }
        edits.merge(
                trail.node().place(), new Edit(replaced, wanted), (first, next) -> new Edit(first.stored(), wanted));
        editWeight += HeapEstimates.of(trail.path(), trail.node().metadata());
        touch(trail);
    }

    /** The way above a folder's place is recorded once. If one on it moves, that edit records both its ways. */
    private void touch(NodePath trail) {
        if (touchedFolders.size() > MOST_TOUCHED_FOLDERS) {
            touchedFolders.clear();
        }
        for (NodePath step = trail; step.up() != null; step = step.up()) {
            NodeKey place = step.node().place();
            if (step.node().isFolder() && !touchedFolders.add(place)) {
                return;
            }
            // A new folder is compared whole.
            if (place.parent() <= oldFolders) {
                touches.merge(place.parent(), new TouchTable.Span(place.name(), place.name()), TouchTable.Span::union);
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
