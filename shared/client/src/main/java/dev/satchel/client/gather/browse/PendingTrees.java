package dev.satchel.client.gather.browse;

import dev.satchel.client.Ability;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.gather.fold.KnownTree;
import dev.satchel.client.gather.fold.OverlayTree;
import dev.satchel.client.journal.RemoteCaches;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remotes.OpenRemotes;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Lays this user's pending transactions over the cache: the queued ones in turn, and then an open one. */
@Singleton
public record PendingTrees(
        TransactionTable transactions, RemoteCaches caches, DraftCache drafts, OpenRemotes remotes, Clock clock) {

    @Inject
    public PendingTrees {}

    public KnownTree of(RemoteAddress remote, @Nullable TransactionId open) {
        KnownTree tree = KnownTree.UNKNOWN;
        if (remotes.to(remote).abilities().contains(Ability.READ)) {
            tree = new CachedTree(caches.of(remote));
            for (TransactionRow queued : transactions.queuedUploads(remote)) {
                tree = OverlayTree.ofQueued(
                        queued.id(),
                        drafts.ofQueued(queued),
                        tree,
                        queued.info().updated());
            }
        }
        return open == null ? tree : OverlayTree.ofOpen(drafts.ofOpen(open), tree, clock.instant());
    }
}
