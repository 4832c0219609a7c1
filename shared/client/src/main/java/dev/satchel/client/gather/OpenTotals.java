package dev.satchel.client.gather;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.fold.Plans;
import dev.satchel.client.journal.Gestures;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;

/** Counts what an open transaction holds, which the journal stores only from its commit on. */
@Singleton
public final class OpenTotals {
    private final Drafts drafts;

    private final Gestures gestures;

    @Inject
    OpenTotals(Drafts drafts, Gestures gestures) {
        this.gestures = gestures;
        this.drafts = drafts;
    }

    /** One that is too large to fold is counted unfolded, so that it can still be seen and rolled back. */
    public TransactionInfo counted(TransactionInfo open) {
        Gestures.Tally tally = gestures.tally(open.id());
        if (!Drafts.fitsInMemory(tally)) {
            return open.withCounts(tally.steps(), tally.bytes(), 0);
        }
        List<GatheredChange> changes = drafts.ofOpen(open.id()).changes();
        return open.withCounts(changes.size(), Plans.bytes(changes), 0);
    }
}
