package dev.satchel.server.upkeep;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.upkeep.Watcher;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.Node;
import dev.satchel.server.catalog.Repository;
import dev.satchel.server.catalog.Tables;
import dev.satchel.server.content.Contents;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.tree.Tree;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Reads every kept version of every file as a download would, and checks the digest that its sender gave. */
final class FileAudit {
    private static final int REMEMBERED = 20_000;

    private final Catalog catalog;
    private final Contents contents;
    private final Watcher watcher;
    private final Set<StoredContent> sound = new HashSet<>();
    private final byte[] buffer = new byte[Chunker.MAX_BYTES];
    private long files;

    FileAudit(Catalog catalog, Contents contents, Watcher watcher) {
        this.catalog = catalog;
        this.contents = contents;
        this.watcher = watcher;
    }

    /** Returns how many it read. */
    long run() {
        for (Node node : Scans.nodes(catalog)) {
            StoredContent content = node.content();
            if (content != null) {
                files++;
                // The second reading rules out a pack that a sweep deleted under the first.
                faultOf(content).flatMap(first -> faultOf(content)).ifPresent(fault -> report(node, fault));
            }
            watcher.progress("files read", files);
        }
        return files;
    }

    private Optional<String> faultOf(StoredContent content) {
        if (sound.contains(content)) {
            return Optional.empty();
        }
        MessageDigest digest = Sha256.newDigest();
        try (InputStream in = contents.open(content, 0)) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
                watcher.progress("files read", files);
            }
        } catch (DamagedException | IOException e) {
            return Optional.of("has lost content. After a repair, sending a copy under any new name brings it back.");
        }
        if (!Sha256.finish(digest).equals(content.sha256())) {
            return Optional.of("does not have the SHA-256 that its sender gave. Send it again.");
        }
        if (sound.size() == REMEMBERED) {
            sound.clear();
        }
        sound.add(content);
        return Optional.empty();
    }

    private void report(Node node, String fault) {
        catalog.read(tables -> describe(tables, node)).ifPresent(file -> watcher.fault(file + " " + fault));
    }

    /** Empty if the retention has dropped it meanwhile. */
    private static Optional<String> describe(Tables tables, Node node) {
        Repository repository = tables.revisions().repository();
        Revision revision =
                new Revision(Math.max(node.born(), repository.oldest().number()));
        Node kept = tables.nodes().at(node.place(), revision);
        if (kept == null || kept.born() != node.born()) {
            return Optional.empty();
        }
        Revision last = new Revision(Math.min(kept.died() - 1, repository.head().number()));
        RemotePath folder =
                new Tree(tables.nodes(), last).pathOf(node.place().parent()).orElse(RemotePath.ROOT);
        return Optional.of("'%s' in revision %s".formatted(folder.child(node.name()), last));
    }
}
