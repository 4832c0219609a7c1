package dev.satchel.client.upload;

import dev.satchel.client.Ability;
import dev.satchel.client.Decision;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.SourceFile;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.courier.Attempt;
import dev.satchel.client.courier.Courier;
import dev.satchel.client.fold.Plans;
import dev.satchel.client.journal.Blocks;
import dev.satchel.client.journal.Caches;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.RemoteCache;
import dev.satchel.client.journal.Section;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.Meter;
import dev.satchel.client.remote.OpenRemotes;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.source.Sources;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;

/** Carries uploads for the outbox. */
@Singleton
public final class UploadCourier implements Courier {
    private final Journal journal;
    private final TransactionTable transactions;
    private final Blocks blocks;
    private final Caches caches;
    private final UploadPlans plans;
    private final Deliveries deliveries;
    private final OpenRemotes remotes;
    private final Clock clock;

    @Inject
    UploadCourier(
            Journal journal,
            TransactionTable transactions,
            Blocks blocks,
            Caches caches,
            UploadPlans plans,
            Deliveries deliveries,
            OpenRemotes remotes,
            Clock clock) {
        this.journal = journal;
        this.transactions = transactions;
        this.blocks = blocks;
        this.caches = caches;
        this.plans = plans;
        this.deliveries = deliveries;
        this.remotes = remotes;
        this.clock = clock;
    }

    @Override
    public void probe(Attempt attempt) {
        remote(attempt).check(attempt.cancellation());
    }

    @Override
    public void stage(Attempt attempt) {
        TransactionInfo info = attempt.transaction();
        plans.settlePendingVersions(info.id());
        List<Entry> unchanged =
                Unchanged.in(plans.of(info.id()), caches.of(info.remote()), remote(attempt), attempt.cancellation());
        if (!unchanged.equals(blocks.read(info.id(), Section.UNCHANGED))) {
            journal.write(() -> {
                blocks.replace(info.id(), Section.UNCHANGED, unchanged);
                transactions.nextEdition(info.id());
            });
        }
        for (Entry entry : unchanged) {
            Meter.FileMeter file = attempt.meter().begin(entry.path(), entry.size());
            file.spared(entry.size());
            file.finish();
        }
        remote(attempt).stage(deliveries.of(attempt));
    }

    @Override
    public Receipt publish(Attempt attempt) {
        TransactionInfo info = attempt.transaction();
        List<Entry> results = new ArrayList<>();
        Receipt receipt = remote(attempt).publish(deliveries.of(attempt), results::add);
        RemoteCache cache = caches.of(info.remote());
        boolean readable = remote(attempt).abilities().contains(Ability.READ);
        attempt.settleWith(() -> {
            List<Change<LocalContent>> sent = deliveries.toSend(info.id()).toList();
            cache.committed(
                    readable ? sent : List.of(), readable ? results : List.of(), stamps(sent, info.created()), receipt);
            blocks.replace(info.id(), Section.RESULTS, results);
            blocks.append(info.id(), Section.RESULTS, blocks.read(info.id(), Section.UNCHANGED));
        });
        return receipt;
    }

    @Override
    public Optional<Receipt> abort(Attempt attempt) {
        return remote(attempt).abort(deliveries.of(attempt));
    }

    @Override
    public void decide(Attempt attempt, Map<Conflict, Decision> decisions) {
        TransactionId id = attempt.transaction().id();
        PlanEditor plan = new PlanEditor(plans.of(id));
        Resolver resolver = new Resolver(
                plan,
                path -> remote(attempt).stat(path, null, attempt.cancellation()).isPresent());
        resolver.apply(decisions);
        List<GatheredChange> edited = plan.changes();
        journal.write(() -> {
            plans.replace(id, edited);
            blocks.clear(id, Section.CONFLICTS);
        });
        attempt.expect(edited.size(), Plans.bytes(edited));
    }

    private Remote remote(Attempt attempt) {
        return remotes.to(attempt.transaction().remote());
    }

    private ToLongFunction<RemotePath> stamps(List<Change<LocalContent>> sent, Instant begun) {
        Instant now = clock.instant();
        Map<RemotePath, SourceFile> sources = new HashMap<>();
        sent.forEach(change -> Unchanged.soleSource(change)
                .filter(source -> Sources.hasSettled(source, begun, now))
                .ifPresent(source -> sources.put(change.path(), source)));
        return path -> sources.containsKey(path) ? sources.get(path).stamp() : 0;
    }
}
