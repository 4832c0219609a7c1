package dev.satchel.client.facade;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Comparators;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.gather.Workspaces;
import dev.satchel.client.journal.Housekeeping;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.outbox.Background;
import dev.satchel.client.outbox.Controls;
import dev.satchel.client.outbox.Endings;
import dev.satchel.client.outbox.Foreground;
import dev.satchel.client.outbox.OutboxSettings;
import dev.satchel.client.outbox.Rollbacks;
import dev.satchel.client.outbox.Safekeeping;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The outbox, as the API has it. */
@Singleton
final class JournalOutbox implements Outbox {
    private final TransactionTable transactions;
    private final Housekeeping housekeeping;
    private final Inspector inspector;
    private final Workspaces workspaces;
    private final Foreground foreground;
    private final Background background;
    private final Safekeeping safekeeping;
    private final Controls controls;
    private final Rollbacks rollbacks;
    private final Endings endings;
    private final Settings settings;

    @Inject
    JournalOutbox(
            TransactionTable transactions,
            Housekeeping housekeeping,
            Inspector inspector,
            Workspaces workspaces,
            Foreground foreground,
            Background background,
            Safekeeping safekeeping,
            Controls controls,
            Rollbacks rollbacks,
            Endings endings,
            Settings settings) {
        this.transactions = transactions;
        this.housekeeping = housekeeping;
        this.inspector = inspector;
        this.workspaces = workspaces;
        this.foreground = foreground;
        this.background = background;
        this.safekeeping = safekeeping;
        this.controls = controls;
        this.rollbacks = rollbacks;
        this.endings = endings;
        this.settings = settings;
    }

    @Override
    public TransactionInfo deliver(TransactionId id, Patience patience, Cancellation cancellation) {
        foreground.deliver(id, patience, cancellation);
        TransactionInfo outcome = inspector.get(id);
        if (outcome.state() == TransactionState.COMMITTED) {
            prune(Duration.ofHours(1));
        }
        return outcome;
    }

    @Override
    public void keepDelivering() {
        background.start(closing -> {
            while (!closing.isCancelled()) {
                tidy(closing);
                closing.pause(Duration.ofMinutes(5));
            }
        });
    }

    @Override
    public TransactionInfo keepPrivateCopy(TransactionId id, Cancellation cancellation) {
        safekeeping.keep(id, cancellation);
        return inspector.get(id);
    }

    @Override
    public TransactionInfo pause(TransactionId id) {
        controls.pause(id);
        return inspector.get(id);
    }

    @Override
    public TransactionInfo resume(TransactionId id) {
        controls.resume(id);
        return inspector.get(id);
    }

    @Override
    public TransactionInfo rollBack(TransactionId id) {
        TransactionRow row = transactions.get(id);
        if (row.state() != TransactionState.OPEN) {
            rollbacks.rollBack(id);
        } else if (row.detached()) {
            TransactionInfo before = inspector.get(id);
            workspaces.of(row.info().remote()).transactions().rollback(id);
            transactions.setTotals(id, before.changes(), before.bytes());
        } else {
            throw ProblemCode.WRONG_STATE.exception(
                    "The transaction is still being gathered by a command. Stop that command instead.");
        }
        return inspector.get(id);
    }

    @Override
    public void tidy(Cancellation cancellation) {
        endings.freeCopies();
        rollbacks.tidy(cancellation);
        prune(Duration.ZERO);
    }

    @Override
    public void onConflict(TransactionId id, @Nullable Decision decision) {
        transactions.setOnConflict(id, decision);
        if (decision != null && !controls.conflicts(id).isEmpty()) {
            resolve(id, decision);
        }
    }

    @Override
    public TransactionInfo resolve(TransactionId id, Map<RemotePath, Decision> decisions) {
        Set<RemotePath> disputed = controls.conflicts(id).stream()
                .map(ruling -> ruling.conflict().path())
                .collect(Collectors.toSet());
        for (RemotePath path : decisions.keySet()) {
            if (!disputed.contains(path)) {
                throw ProblemCode.NOT_FOUND.exception(
                        "The transaction has no conflict at '%s'. Give a path from its list of conflicts.", path);
            }
        }
        controls.resolve(id, ruling -> decisions.getOrDefault(ruling.conflict().path(), ruling.decision()));
        return inspector.get(id);
    }

    @Override
    public TransactionInfo resolve(TransactionId id, Decision decision) {
        controls.resolve(id, ruling -> requireNonNullElse(ruling.decision(), decision));
        return inspector.get(id);
    }

    @Override
    public TransactionInfo mendSources(TransactionId id, Map<RemotePath, SourceRemedy> remedies) {
        controls.mendSources(id, remedies);
        return inspector.get(id);
    }

    @Override
    public void reorder(TransactionId id, @Nullable TransactionId before) {
        controls.reorder(id, before);
        background.makeWayFor(id);
    }

    /** @param atLeast keeps what a caller may be about to ask for, however short the setting */
    private void prune(Duration atLeast) {
        housekeeping.prune(Comparators.max(atLeast, settings.get(OutboxSettings.KEEP_HISTORY)));
    }
}
