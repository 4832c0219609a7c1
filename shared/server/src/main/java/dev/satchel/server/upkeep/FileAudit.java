package dev.satchel.server.upkeep;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.catalog.FileDigestTable.Verdict;
import dev.satchel.server.catalog.NodeRow;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.tree.RevisionTree;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Names the kept versions that have lost content, or do not have the digest that their sender gave. */
final class FileAudit {
    private static final int REMEMBERED = 20_000;
    private static final String LOST = "has lost content. Sending a copy again, under any name, brings it back.";
    private static final String FALSE_DIGEST = "does not have the SHA-256 that its sender gave. Send it again.";

    private final Catalog catalog;
    private final ContentReader contentReader;
    private final UpkeepListener listener;
    private final Set<StoredContent> sound = new HashSet<>();
    private long files;

    FileAudit(Catalog catalog, ContentReader contentReader, UpkeepListener listener) {
        this.catalog = catalog;
        this.contentReader = contentReader;
        this.listener = listener;
    }

    /** Reads every version as a download would, and returns how many. */
    long readAll() {
        return run(this::faultOnReading);
    }

    /** Goes by what has been recorded, and so reads only indexes. For when the packs have just been read. */
    void checkRecords() {
        run(this::faultOnRecord);
    }

    private long run(Function<StoredContent, Optional<String>> faultOf) {
        catalog.update(tables -> tables.damage().clearUnplaced());
        for (NodeRow node : TableScans.nodes(catalog)) {
            StoredContent content = node.content();
            if (content != null) {
                files++;
                if (!sound.contains(content)) {
                    faultOf.apply(content)
                            .ifPresentOrElse(fault -> report(node, content, fault), () -> remember(content));
                }
            }
            listener.progress("files read", files);
        }
        return files;
    }

    private Optional<String> faultOnReading(StoredContent content) {
        try {
            boolean isTrue = contentReader
                    .digestOf(content, bytes -> listener.progress("files read", files))
                    .equals(content.sha256());
            if (content.root().isIndex() && contentReader.verdictOn(content) == Verdict.UNKNOWN) {
                catalog.update(tables -> tables.fileDigests().settle(content, isTrue));
            }
            return isTrue ? Optional.empty() : Optional.of(FALSE_DIGEST);
        } catch (DamagedException e) {
            return Optional.of(LOST);
        }
    }

    private Optional<String> faultOnRecord(StoredContent content) {
        if (!contentReader.lostIn(content.root()).isEmpty()) {
            return Optional.of(LOST);
        }
        return content.root().isIndex() && contentReader.verdictOn(content) == Verdict.FALSE
                ? Optional.of(FALSE_DIGEST)
                : Optional.empty();
    }

    private void remember(StoredContent content) {
        if (sound.size() == REMEMBERED) {
            sound.clear();
        }
        sound.add(content);
    }

    private void report(NodeRow node, StoredContent content, String fault) {
        catalog.read(tables -> describe(tables, node)).ifPresent(file -> {
            Set<Sha256> lost = contentReader.lostIn(content.root());
            catalog.update(tables -> tables.damage().recordUnplaced(lost));
            listener.fault(file + " " + fault);
        });
    }

    /** Empty if the retention has dropped it meanwhile. */
    private static Optional<String> describe(CatalogTables tables, NodeRow node) {
        CatalogState state = tables.revisions().state();
        Revision revision = new Revision(Math.max(node.born(), state.oldest().number()));
        NodeRow kept = tables.nodes().at(node.key(), revision);
        if (kept == null || kept.born() != node.born()) {
            return Optional.empty();
        }
        Revision last = new Revision(Math.min(kept.died() - 1, state.head().number()));
        RemotePath folder = new RevisionTree(tables.nodes(), last)
                .pathOf(node.key().parent())
                .orElse(RemotePath.ROOT);
        return Optional.of("'%s' in revision %s".formatted(folder.child(node.name()), last));
    }
}
