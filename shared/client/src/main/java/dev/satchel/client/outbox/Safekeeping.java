package dev.satchel.client.outbox;

import com.google.inject.Provider;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Progress;
import dev.satchel.client.SourceFile;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.Meter;
import dev.satchel.client.remote.Outages;
import dev.satchel.client.source.PrivateCopies;
import dev.satchel.client.upload.UploadSources;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;

/** Sees to it that an upload which is offline no longer needs its sources. */
@Singleton
public final class Safekeeping {
    private final TransactionTable transactions;
    private final StateMachine states;
    private final Provider<UploadSources> sources;
    private final PrivateCopies copies;
    private final Meters meters;
    private final Slots slots;
    private final Settings settings;

    @Inject
    Safekeeping(
            TransactionTable transactions,
            StateMachine states,
            Provider<UploadSources> sources,
            PrivateCopies copies,
            Meters meters,
            Slots slots,
            Settings settings) {
        this.transactions = transactions;
        this.states = states;
        this.sources = sources;
        this.copies = copies;
        this.meters = meters;
        this.slots = slots;
        this.settings = settings;
    }

    void keepIfOffline(TransactionId id, Cancellation cancellation) {
        if (Outages.isOutage(transactions.get(id).info().problem())) {
            keep(id, cancellation);
        }
    }

    public void keep(TransactionId id, Cancellation caller) {
        Slot slot = slots.of(id);
        SatchelException fault = null;
        slot.copying.lock();
        try {
            slot.interruptible(caller, cancellation -> copy(id, cancellation));
        } catch (SatchelException e) {
            fault = e;
        } finally {
            slot.copying.unlock();
        }
        if (fault != null && fault.code() != ProblemCode.CANCELLED) {
            Problem problem = fault.problem();
            slot.interrupt(() -> {
                if (transactions.get(id).state() == TransactionState.QUEUED) {
                    states.move(id, TransactionState.BLOCKED, "a source could not be copied", problem);
                }
            });
        }
    }

    private void copy(TransactionId id, Cancellation cancellation) {
        TransactionInfo info = transactions.get(id).info();
        if (info.kind() != TransactionInfo.Kind.UPLOAD
                || !info.state().isUnderWay()
                || info.privateCopy() == TransactionInfo.PrivateCopy.KEPT
                || !settings.get(OutboxSettings.PRIVATE_COPY)) {
            return;
        }
        List<SourceFile> unsent = sources.get().unsent(meters.quiet(id, cancellation));
        AttemptMeter meter = new AttemptMeter(info, bytes -> {});
        meter.expect(unsent.size(), unsent.stream().mapToLong(SourceFile::size).sum());
        meter.enter(Progress.Phase.COPYING);
        Meter.FileMeter all = meter.whole();
        meters.report(meter, () -> {}, () -> {
            TransactionInfo.PrivateCopy outcome = copies.keep(id, unsent, all::moved, cancellation)
                    ? TransactionInfo.PrivateCopy.KEPT
                    : TransactionInfo.PrivateCopy.NO_ROOM;
            if (outcome != info.privateCopy() && !transactions.get(id).state().isFinished()) {
                transactions.setPrivateCopy(id, outcome);
                states.announce(id);
            }
        });
    }
}
