package dev.satchel.desktop.window.support;

import dev.satchel.client.Dossier;
import dev.satchel.client.Event;
import dev.satchel.client.Inspector;
import dev.satchel.client.Satchel;
import dev.satchel.client.Support;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.session.RollbackWorkflow;
import dev.satchel.desktop.window.session.TransactionRemarks;
import dev.satchel.desktop.window.session.WindowEvents;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.DesktopHost;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.PageNavigation;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Ui;
import dev.satchel.desktop.window.ui.WindowPage;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;

/** The one transaction that is being looked into, if any, and what can be done about it. */
@Singleton
final class DossierViewModel {
    private record Reading(Dossier dossier, TransactionRemarks remarks) {}

    private final Satchel satchel;
    private final RecordsViewModel source;
    private final RollbackWorkflow rollbacks;
    private final DesktopHost host;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final ObjectProperty<Optional<Dossier>> dossier = new SimpleObjectProperty<>(Optional.empty());
    private final ObjectProperty<TransactionRemarks> remarks = new SimpleObjectProperty<>(TransactionRemarks.NONE);
    private @Nullable TransactionId wanted;

    @Inject
    DossierViewModel(
            Satchel satchel,
            RecordsViewModel source,
            WindowEvents events,
            PageNavigation navigation,
            RollbackWorkflow rollbacks,
            DesktopHost host,
            Dialogs dialogs,
            BackgroundTasks background) {
        this.satchel = satchel;
        this.source = source;
        this.rollbacks = rollbacks;
        this.host = host;
        this.dialogs = dialogs;
        this.background = background;
        this.loads = background.latest();
        source.records().addListener((property, before, now) -> close());
        Consumer<TransactionId> changed = id -> {
            if (id.equals(wanted) && navigation.page().get().equals(WindowPage.SUPPORT)) {
                open(id);
            }
        };
        events.on(
                Event.Changed.class, event -> changed.accept(event.transaction().id()));
        events.on(Event.Gathered.class, event -> changed.accept(event.id()));
        Ui.onChange(() -> Optional.ofNullable(wanted).ifPresent(changed), navigation.page());
    }

    ReadOnlyObjectProperty<Optional<Dossier>> dossier() {
        return dossier;
    }

    ReadOnlyObjectProperty<TransactionRemarks> remarks() {
        return remarks;
    }

    /** Null for a transaction from a bundle, which is read-only. */
    ObservableValue<TransactionInfo> liveTransaction() {
        return dossier.map(unused -> live().orElse(null));
    }

    ObservableValue<Boolean> canRetry() {
        return can(DossierViewModel::isWorthARetry);
    }

    ObservableValue<Boolean> canRemedy() {
        return can(info -> info.state() == TransactionState.BLOCKED);
    }

    ObservableValue<Boolean> canRollBack() {
        return can(info -> !info.state().isFinished());
    }

    void open(TransactionId id) {
        wanted = id;
        Inspector inspector = source.records().get().inspector();
        loads.load(
                cancellation -> new Reading(Dossier.of(inspector, id), TransactionRemarks.of(inspector, id)),
                reading -> {
                    remarks.set(reading.remarks());
                    dossier.set(Optional.of(reading.dossier()));
                },
                problem -> {
                    close();
                    background.report(problem);
                });
    }

    void close() {
        wanted = null;
        loads.cancel();
        dossier.set(Optional.empty());
        remarks.set(TransactionRemarks.NONE);
    }

    void retry() {
        live().ifPresent(info -> background.run(() -> satchel.outbox().resume(info.id())));
    }

    void rollBack() {
        live().ifPresent(info -> rollbacks.offer(
                info,
                Texts.get("dossier.roll-back.title", SupportText.title(info)),
                Texts.get("dossier.roll-back.verb")));
    }

    void export(Support.Format format) {
        dossier.get().ifPresent(now -> source.export(List.of(now.transaction().id()), format));
    }

    void copy(String text) {
        host.copy(text);
        dialogs.notice(ColorTone.NEUTRAL, Texts.get("dossier.copied"));
    }

    private ObservableValue<Boolean> can(Predicate<TransactionInfo> allowed) {
        return dossier.map(unused -> live().filter(allowed).isPresent());
    }

    private Optional<TransactionInfo> live() {
        return dossier.get()
                .map(Dossier::transaction)
                .filter(info -> source.records().get().isLive());
    }

    /** False where sending again needs the user's consent, which the remedy button asks for. */
    private static boolean isWorthARetry(TransactionInfo info) {
        Problem problem = info.problem();
        if (problem == null) {
            return info.state() == TransactionState.PAUSED;
        }
        return !info.state().isFinished()
                && problem.code() != ProblemCode.COMMIT_LOST
                && problem.code() != ProblemCode.ABORTED
                && problem.code() != ProblemCode.OUTCOME_UNKNOWN
                && problem.code() != ProblemCode.DEPENDENCY_DROPPED;
    }
}
