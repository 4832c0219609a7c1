package dev.satchel.client.gather;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.fold.Plans;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;

/** Counts what an open transaction holds, which the journal stores only from its commit on. */
@Singleton
public final class OpenTotals {
    private final Drafts drafts;

    @Inject
    OpenTotals(Drafts drafts) {
        this.drafts = drafts;
    }

    public TransactionInfo counted(TransactionInfo open) {
        List<GatheredChange> changes = drafts.ofOpen(open.id()).changes();
        return open.withCounts(changes.size(), Plans.bytes(changes), 0);
    }
}
