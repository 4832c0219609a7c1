package dev.satchel.client.deliver.upload;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.protocol.Version;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The folded changes of queued and finished uploads. */
@Singleton
public final class UploadPlans {
    /** The component of the deletes that a decision to replace has added or changed. */
    public static final String BY_DECISION = "decision";

    private record Key(TransactionId id, int edition) {}

    private final Journal journal;
    private final TransactionTable transactions;
    private final BlockTable blocks;
    // Each step of a delivery needs the plan, and decoding a long one takes a while.
    private final Cache<Key, List<GatheredChange>> decoded =
            CacheBuilder.newBuilder().maximumSize(4).softValues().build();

    @Inject
    UploadPlans(Journal journal, TransactionTable transactions, BlockTable blocks) {
        this.journal = journal;
        this.transactions = transactions;
        this.blocks = blocks;
    }

    public List<GatheredChange> of(TransactionId id) {
        Key key = new Key(id, transactions.get(id).edition());
        List<GatheredChange> plan = decoded.getIfPresent(key);
        if (plan == null) {
            plan = List.copyOf(blocks.read(id, BlockSection.PLAN));
            decoded.put(key, plan);
        }
        return plan;
    }

    /** Stores a plan as the next edition. */
    public void replace(TransactionId id, List<GatheredChange> plan) {
        journal.write(() -> {
            blocks.replace(id, BlockSection.PLAN, plan);
            transactions.setTotals(id, plan.size(), PlannedChanges.bytes(plan));
            transactions.nextEdition(id);
            transactions.stopSuperseding(id);
            Key key = new Key(id, transactions.get(id).edition());
            journal.afterWrite(() -> decoded.put(key, plan));
        });
    }

    /**
     * Replaces each {@link PendingVersion} with the version that the earlier transaction made, or with none if it made
     * none.
     */
    void settlePendingVersions(TransactionId id) {
        List<GatheredChange> plan = of(id);
        Set<PendingVersion> pending = plan.stream()
                .flatMap(gathered -> PendingVersion.in(gathered.change().expected()).stream())
                .collect(Collectors.toSet());
        if (pending.isEmpty()) {
            return;
        }

        Map<PendingVersion, @Nullable Version> made = new HashMap<>();
        pending.stream().map(PendingVersion::transaction).distinct().forEach(earlier -> {
            blocks.forEach(
                    earlier,
                    BlockSection.RESULTS,
                    entry -> made.put(new PendingVersion(earlier, entry.path()), entry.version()));
            blocks.forEach(
                    earlier,
                    BlockSection.STILL_HELD,
                    held -> made.put(new PendingVersion(earlier, held.path()), held.version()));
        });
        replace(
                id,
                plan.stream()
                        .map(gathered -> PendingVersion.in(gathered.change().expected())
                                .map(version -> new GatheredChange(
                                        gathered.change().with(gathered.change().path(), made.get(version)),
                                        gathered.component()))
                                .orElse(gathered))
                        .toList());
    }
}
