package dev.satchel.client.gather;

import dev.satchel.client.Ability;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.fold.Overlay;
import dev.satchel.client.fold.Tree;
import dev.satchel.client.journal.Caches;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.OpenRemotes;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Lays this user's pending transactions over the cache: the queued ones in turn, and then an open one. */
@Singleton
public final class Trees {
    private final TransactionTable transactions;
    private final Caches caches;
    private final Drafts drafts;
    private final OpenRemotes remotes;
    private final Clock clock;

    @Inject
    Trees(TransactionTable transactions, Caches caches, Drafts drafts, OpenRemotes remotes, Clock clock) {
        this.transactions = transactions;
        this.caches = caches;
        this.drafts = drafts;
        this.remotes = remotes;
        this.clock = clock;
    }

    Tree of(RemoteAddress remote, @Nullable TransactionId open) {
        Tree tree = Tree.UNKNOWN;
        if (remotes.to(remote).abilities().contains(Ability.READ)) {
            tree = new CachedTree(caches.of(remote));
            for (TransactionRow queued : transactions.queuedUploads(remote)) {
                tree = Overlay.ofQueued(
                        queued.id(),
                        drafts.ofQueued(queued),
                        tree,
                        queued.info().updated());
            }
        }
        return open == null ? tree : Overlay.ofOpen(drafts.ofOpen(open), tree, clock.instant());
    }
}
