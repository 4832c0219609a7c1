package dev.satchel.desktop.window.outbox;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Event;
import dev.satchel.client.Inspector;
import dev.satchel.client.Progress;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.CopyStatus;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.TransactionRemarks;
import dev.satchel.desktop.window.session.TransferActivity;
import dev.satchel.desktop.window.session.WindowEvents;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;

/** The transfers of all remotes: the unfinished ones in the order of the queue, then the last few that have ended. */
@Singleton
public final class OutboxViewModel implements TransferActivity {
    private static final int FINISHED_SHOWN = 8;
    private static final int RECENT = 60;

    private record Reading(TransactionInfo info, TransactionRemarks remarks) {}

    private final Satchel satchel;
    private final CurrentRemote remote;
    private final Dialogs dialogs;

    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final Map<TransactionId, ObjectProperty<TransferStatus>> transfers = new HashMap<>();
    private final Map<TransactionId, Progress> progress = new HashMap<>();
    private final Map<TransactionId, TransactionState> announced = new HashMap<>();
    private final ObjectProperty<List<TransactionId>> order = new SimpleObjectProperty<>(List.of());
    private final ObjectProperty<OutboxSummary> summary = new SimpleObjectProperty<>(OutboxSummary.NONE);

    @Inject
    OutboxViewModel(
            Satchel satchel, CurrentRemote remote, WindowEvents events, Dialogs dialogs, BackgroundTasks background) {
        this.satchel = satchel;
        this.remote = remote;
        this.dialogs = dialogs;

        this.background = background;
        this.loads = background.latest();
        events.on(Event.Changed.class, changed -> {
            announce(changed.transaction());
            load();
        });
        events.on(Event.Warned.class, warned -> dialogs.notice(ColorTone.WAITING, PlainText.of(warned.sentence())));
        events.on(Event.Progressed.class, progressed -> advance(progressed.progress()));
        remote.known().addListener((property, before, now) -> load());
        load();
    }

    ReadOnlyObjectProperty<OutboxSummary> summary() {
        return summary;
    }

    @Override
    public ObservableValue<String> headline() {
        return summary.map(now -> now.count() == 0 ? "" : now.text());
    }

    @Override
    public boolean isUnderWay() {
        return all().anyMatch(transfer -> transfer.info().state().isUnderWay());
    }

    @Override
    public boolean needsOriginals() {
        return all().anyMatch(transfer -> CopyStatus.of(transfer.info()).needsOriginals());
    }

    ReadOnlyObjectProperty<List<TransactionId>> order() {
        return order;
    }

    ReadOnlyObjectProperty<TransferStatus> transfer(TransactionId id) {
        return requireNonNull(transfers.get(id));
    }

    /** The unfinished ones. */
    List<TransactionId> queue() {
        return all().map(TransferStatus::info)
                .filter(info -> !info.state().isFinished())
                .map(TransactionInfo::id)
                .toList();
    }

    private Stream<TransferStatus> all() {
        return order.get().stream().map(id -> transfer(id).get());
    }

    private void load() {
        loads.load(cancellation -> read(), this::show);
    }

    private List<Reading> read() {
        Inspector inspector = satchel.inspector();
        Map<TransactionId, TransactionInfo> shown = new LinkedHashMap<>();
        inspector.unfinished().stream()
                .filter(info -> info.state() != TransactionState.OPEN)
                .forEach(info -> shown.put(info.id(), info));
        inspector.all(RECENT).stream()
                .filter(info -> info.state().isFinished())
                .sorted(Comparator.comparing(TransactionInfo::updated).reversed())
                .filter(info -> info.state() == TransactionState.COMMITTED
                        || !inspector.remarks(info.id()).isEmpty())
                .limit(FINISHED_SHOWN)
                .forEach(info -> shown.put(info.id(), info));
        return shown.values().stream()
                .map(info -> new Reading(
                        info,
                        info.state().isFinished()
                                ? TransactionRemarks.of(inspector, info.id())
                                : TransactionRemarks.NONE))
                .toList();
    }

    private void show(List<Reading> readings) {
        for (Reading reading : readings) {
            TransferStatus transfer = describe(reading.info(), reading.remarks());
            transfers
                    .computeIfAbsent(reading.info().id(), id -> new SimpleObjectProperty<>(transfer))
                    .set(transfer);
        }
        List<TransactionId> ids =
                readings.stream().map(reading -> reading.info().id()).toList();
        Set<TransactionId> gone = new HashSet<>(transfers.keySet());
        ids.forEach(gone::remove);
        order.set(ids);
        Stream.of(transfers, progress, announced)
                .forEach(known -> known.keySet().removeAll(gone));
        summarize();
    }

    private void advance(Progress now) {
        progress.put(now.id(), now);
        ObjectProperty<TransferStatus> transfer = transfers.get(now.id());
        if (transfer != null) {
            transfer.set(describe(transfer.get().info(), transfer.get().remarks()));
            summarize();
        }
    }

    private TransferStatus describe(TransactionInfo info, TransactionRemarks remarks) {
        return new TransferStatus(info, remote.nameOf(info.remote()), progress.get(info.id()), remarks);
    }

    private void announce(TransactionInfo info) {
        if (announced.put(info.id(), info.state()) == info.state()) {
            return;
        }
        TransferStatus transfer = describe(info, TransactionRemarks.NONE);
        if (info.state() == TransactionState.COMMITTED) {
            String done = Texts.get(transfer.isUpload() ? "notice.delivered" : "notice.downloaded", transfer.title());
            background.load(
                    () -> TransactionRemarks.of(satchel.inspector(), info.id())
                            .sentences()
                            .isEmpty(),
                    plain -> dialogs.notice(
                            plain ? ColorTone.GOOD : ColorTone.WAITING,
                            plain ? done : Texts.get("notice.remarks", done)));
        } else if (info.state() == TransactionState.BLOCKED) {
            dialogs.notice(ColorTone.BAD, Texts.get("notice.blocked", transfer.title()));
        }
    }

    private void summarize() {
        summary.set(OutboxSummary.of(all().toList()));
    }
}
