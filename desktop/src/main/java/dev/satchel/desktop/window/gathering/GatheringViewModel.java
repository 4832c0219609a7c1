package dev.satchel.desktop.window.gathering;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Gathering;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Step;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.session.RollbackWorkflow;
import dev.satchel.desktop.window.session.TransactionRemarks;
import dev.satchel.desktop.window.session.WindowEnlistments;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.Enlistment;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** The open transaction that the window shows. */
@Singleton
final class GatheringViewModel implements CommitComponent {
    private static final String COMPONENT = "gathering panel";

    /**
     * {@code undo} and {@code redo} are empty where there is no such step.
     *
     * @param irreversible how many of the changes delete or replace what the remote cannot bring back
     */
    private record Snapshot(int changes, long bytes, String undo, String redo, long irreversible) {
        static final Snapshot EMPTY = new Snapshot(0, 0, "", "", 0);
    }

    private record Reading(Snapshot snapshot, List<ChangeRow> rows, Optional<TransactionInfo> transaction) {}

    private final GestureQueue gestures;
    private final RollbackWorkflow rollbacks;
    private final Dialogs dialogs;
    private final PageNavigation navigation;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final BooleanBinding adding;
    private final Set<RemotePath> opened = new HashSet<>();
    private final ObjectProperty<Snapshot> snapshot = new SimpleObjectProperty<>(Snapshot.EMPTY);
    private final ObjectProperty<List<ChangeRow>> rows = new SimpleObjectProperty<>(List.of());

    private final ObjectProperty<Optional<TransactionInfo>> transaction = new SimpleObjectProperty<>(Optional.empty());

    @Inject
    GatheringViewModel(
            GestureQueue gestures,
            Dialogs dialogs,
            PageNavigation navigation,
            BackgroundTasks background,
            RollbackWorkflow rollbacks,
            WindowEnlistments enlistments,
            DropTarget dropTarget) {
        this.adding = dropTarget.scanning();
        this.rollbacks = rollbacks;
        this.gestures = gestures;
        this.dialogs = dialogs;
        this.navigation = navigation;
        this.background = background;
        this.loads = background.latest();
        gestures.onChange(this::load);
        enlistments.enlist(this);
        adding.addListener((property, before, now) -> {
            if (now) {
                transaction.set(Optional.empty());
            } else {
                load();
            }
        });
        load();
    }

    @Override
    public String name() {
        return COMPONENT;
    }

    /** Empties the panel when its transaction is committed or rolled back, here or by a command. */
    @Override
    public Enlistment<Step> enlist(PendingCommit commit) {
        return new Enlistment<>() {
            private volatile boolean accepted;

            @Override
            public void accepted() {
                accepted = true;
                background.onUiThread(() -> ended(commit));
            }

            @Override
            public void rolledBack() {
                // After the commit, the panel shows another transaction.
                if (!accepted) {
                    background.onUiThread(() -> ended(commit));
                }
            }
        };
    }

    ReadOnlyObjectProperty<List<ChangeRow>> rows() {
        return rows;
    }

    /** Empty if it has no changes, and during an add, so that nobody is told too early to take a card out. */
    ReadOnlyObjectProperty<Optional<TransactionInfo>> transaction() {
        return transaction;
    }

    ObservableValue<String> total() {
        return snapshot.map(now -> now.changes() == 0 ? "" : Texts.get("gathering.count", now.changes()));
    }

    ObservableValue<String> size() {
        return snapshot.map(now -> now.bytes() == 0 ? "" : ValueFormats.size(now.bytes()));
    }

    /** Warns of what the commit would destroy for good; empty if that is nothing. */
    ObservableValue<String> irreversible() {
        return snapshot.map(now -> now.irreversible() == 0 ? "" : Texts.get("gathering.for-good", now.irreversible()));
    }

    ObservableValue<String> undoName() {
        return snapshot.map(Snapshot::undo);
    }

    ObservableValue<String> redoName() {
        return snapshot.map(Snapshot::redo);
    }

    BooleanBinding canCommit() {
        return whether(now -> now.changes() > 0).and(gestures.busy().not());
    }

    ReadOnlyBooleanProperty committing() {
        return gestures.committing();
    }

    BooleanBinding canDiscard() {
        return canCommit().or(gestures.name().isNotEmpty().and(gestures.busy().not()));
    }

    BooleanBinding canUndo() {
        return whether(now -> !now.undo().isEmpty());
    }

    BooleanBinding canRedo() {
        return whether(now -> !now.redo().isEmpty());
    }

    void commit() {
        gestures.commit(() -> navigation.show(WindowPage.OUTBOX));
    }

    void discard() {
        Snapshot shown = snapshot.get();
        Runnable discard = () -> gestures.submit(
                target -> discard(target, shown),
                remarks -> {
                    // A transaction that was never opened has no enlistment to reset the name.
                    gestures.name().set(Workspace.DEFAULT_NAME);
                    rollbacks.tell(remarks);
                },
                background::report);
        if (shown.changes() == 0) {
            discard.run();
        } else {
            dialogs.confirm(
                    Texts.get("gathering.discard.title", shown.changes()),
                    Texts.get("gathering.discard.text") + " " + Texts.get("rollback.files"),
                    Texts.get("gathering.discard"),
                    discard);
        }
    }

    void undo() {
        gestures.apply(target -> target.find().ifPresent(target.workspace().transactions()::undo), () -> {});
    }

    void redo() {
        gestures.apply(target -> target.find().ifPresent(target.workspace().transactions()::redo), () -> {});
    }

    void toggle(ChangeRow row) {
        if (row.unfolds()) {
            if (!opened.remove(row.path())) {
                opened.add(row.path());
            }
            load();
        }
    }

    void takeOut(List<ChangeRow> chosen) {
        gestures.perform(
                COMPONENT,
                Texts.get("gesture.take-out", chosen.size(), chosen.get(0).title()),
                changes -> changes.withdraw(ChangeRow.changesOf(chosen)));
    }

    /** A command may have gathered more while the question was open. */
    private TransactionRemarks discard(GestureTarget target, Snapshot shown) {
        Snapshot now = read(target, Set.of(), List.of()).snapshot();
        if (now.changes() != shown.changes() || now.bytes() != shown.bytes()) {
            throw ProblemCode.WRONG_STATE.exception("%s", Texts.get("gathering.discard.stale"));
        }
        return target.find()
                .map(id -> rollbacks.remarksOf(
                        id, () -> target.workspace().transactions().rollback(id)))
                .orElse(TransactionRemarks.NONE);
    }

    private BooleanBinding whether(Predicate<Snapshot> condition) {
        return Bindings.createBooleanBinding(() -> condition.test(snapshot.get()), snapshot);
    }

    private void ended(PendingCommit commit) {
        if (!gestures.target().is(commit)) {
            return;
        }
        opened.clear();
        snapshot.set(Snapshot.EMPTY);
        rows.set(List.of());
        transaction.set(Optional.empty());
        gestures.name().set(Workspace.DEFAULT_NAME);
        load();
    }

    private void load() {
        GestureTarget target = gestures.target();
        Set<RemotePath> unfolded = Set.copyOf(opened);
        List<ChangeRow> shown = rows.get();
        loads.load(cancellation -> read(target, unfolded, shown), this::show);
    }

    private void show(Reading reading) {
        snapshot.set(reading.snapshot());
        rows.set(reading.rows());
        transaction.set(adding.get() ? Optional.empty() : reading.transaction());
    }

    private static Reading read(GestureTarget target, Set<RemotePath> opened, List<ChangeRow> shown) {
        Gathering gathering =
                target.find().map(target.workspace()::gathering).orElseGet(() -> new Gathering(List.of(), null, null));

        Snapshot snapshot = new Snapshot(
                gathering.changes().size(),
                gathering.changes().stream().mapToLong(GatheredChange::bytes).sum(),
                requireNonNullElse(gathering.undo(), ""),
                requireNonNullElse(gathering.redo(), ""),
                target.workspace().irreversible(gathering.changes()).size());
        List<ChangeRow> now = ChangeOutline.of(gathering.changes(), opened);
        // Compared here, as the property would otherwise do it on the JavaFX thread.
        return new Reading(
                snapshot,
                now.equals(shown) ? shown : now,
                target.workspace().openTransactions().stream()
                        .filter(open -> target.name().equals(open.name()) && open.changes() > 0)
                        .findFirst());
    }
}
