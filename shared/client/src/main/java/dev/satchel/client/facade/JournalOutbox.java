package dev.satchel.client.facade;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Comparators;
import com.google.inject.Provider;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.Event;
import dev.satchel.client.Inspector;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.copy.CopyRelease;
import dev.satchel.client.deliver.copy.PrivateCopies;
import dev.satchel.client.deliver.copy.UploadSaver;
import dev.satchel.client.deliver.outbox.BackgroundDelivery;
import dev.satchel.client.deliver.outbox.ForegroundDelivery;
import dev.satchel.client.deliver.outbox.OutboxSettings;
import dev.satchel.client.deliver.outbox.PrivateCopier;
import dev.satchel.client.deliver.outbox.QueueControls;
import dev.satchel.client.deliver.outbox.ReceiptConfirmation;
import dev.satchel.client.deliver.outbox.RollbackRunner;
import dev.satchel.client.gather.CommitReopener;
import dev.satchel.client.gather.TransactionRetargeter;
import dev.satchel.client.gather.WorkspaceRegistry;
import dev.satchel.client.gather.browse.DraftCache;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.JournalUpkeep;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Implements {@link Outbox} by calling the classes of {@code deliver.outbox} and {@code gather}. */
@Singleton
record JournalOutbox(
        TransactionTable transactions,
        JournalUpkeep upkeep,
        Inspector inspector,
        WorkspaceRegistry workspaces,
        ForegroundDelivery foreground,
        BackgroundDelivery background,
        PrivateCopier copier,
        QueueControls controls,
        RollbackRunner rollbacks,
        WaysOut waysOut,
        Settings settings)
        implements Outbox {
    /** What gets files and changes out of a transaction that cannot go on as it is. */
    record WaysOut(
            Journal journal,
            DraftCache drafts,
            PrivateCopies copies,
            CopyRelease release,
            Provider<CommitReopener> reopener,
            Provider<TransactionRetargeter> retargeter,
            ReceiptConfirmation receipts,
            ClientEvents events) {
        @Inject
        WaysOut {}
    }

    @Inject
    JournalOutbox {}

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
        background.start(List.of(this::tidy, waysOut.receipts::confirmAll));
    }

    @Override
    public TransactionInfo keepPrivateCopy(TransactionId id, Cancellation cancellation) {
        copier.keep(id, () -> inspector.changes(id), cancellation);
        TransactionInfo info = inspector.get(id);
        if (info.state() == TransactionState.OPEN) {
            waysOut.events.publish(new Event.Gathered(info.remote(), id));
        }
        return info;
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
        waysOut.release.releaseAll();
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
                .map(resolution -> resolution.conflict().path())
                .collect(Collectors.toSet());
        for (RemotePath path : decisions.keySet()) {
            if (!disputed.contains(path)) {
                throw ProblemCode.NOT_FOUND.exception(
                        "The transaction has no conflict at '%s'. Give a path from its list of conflicts.", path);
            }
        }
        controls.resolve(
                id, resolution -> decisions.getOrDefault(resolution.conflict().path(), resolution.decision()));
        return inspector.get(id);
    }

    @Override
    public TransactionInfo resolve(
            TransactionId id, List<Inspector.Dispute> shown, Map<RemotePath, Decision> decisions) {
        waysOut.journal.write(() -> {
            if (!undecided(inspector.conflicts(id)).equals(undecided(shown))) {
                throw ProblemCode.WRONG_STATE.exception(
                        "The conflicts have changed since they were shown. Look at them again.");
            }
            resolve(id, decisions);
        });
        return inspector.get(id);
    }

    @Override
    public TransactionInfo resolve(TransactionId id, Decision decision) {
        controls.resolve(id, resolution -> requireNonNullElse(resolution.decision(), decision));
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

    @Override
    public SavedFiles save(TransactionId id, Path folder, Cancellation cancellation) {
        TransactionInfo info = transactions.get(id).info();
        if (info.kind() != TransactionInfo.Kind.UPLOAD || info.state().isFinished()) {
            throw ProblemCode.WRONG_STATE.exception(
                    "Only an upload that has not ended has files to save, and this is %s.%s",
                    info.kind() == TransactionInfo.Kind.UPLOAD ? info.state().text() : "a download",
                    inspector
                            .savedFolder(id)
                            .map(saved -> " What only Satchel had of it is in " + saved + ".")
                            .orElse(""));
        }
        return UploadSaver.save(
                info.state() == TransactionState.OPEN ? waysOut.drafts.asTheyAreNow(id) : inspector.changes(id),
                waysOut.copies.of(id),
                folder,
                cancellation);
    }

    @Override
    public TransactionId reopen(TransactionId id, String openName) {
        return waysOut.reopener.get().reopen(id, openName);
    }

    @Override
    public TransactionInfo retarget(TransactionId id, RemoteAddress remote) {
        waysOut.retargeter.get().retarget(id, remote);
        return inspector.get(id);
    }

    @Override
    public List<TransactionInfo> correctAddress(String name, RemoteAddress address) {
        return waysOut.retargeter.get().correctAddress(name, address).stream()
                .map(inspector::get)
                .filter(info -> info.state() != TransactionState.OPEN || info.changes() > 0)
                .toList();
    }

    @Override
    public List<TransactionInfo> confirmReceipts(RemoteAddress remote, Cancellation cancellation) {
        return waysOut.receipts.confirm(remote, cancellation).stream()
                .map(inspector::get)
                .toList();
    }

    private static List<Inspector.Dispute> undecided(List<Inspector.Dispute> disputes) {
        return disputes.stream()
                .map(each -> new Inspector.Dispute(each.conflict(), each.mine(), null, each.contents()))
                .toList();
    }

    /** @param atLeast the least history to keep whatever the setting, as a caller may be about to read its receipt */
    private void prune(Duration atLeast) {
        upkeep.prune(Comparators.max(atLeast, settings.get(OutboxSettings.KEEP_HISTORY)));
    }
}
