package dev.satchel.server.commit;

import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.Metadata;
import dev.satchel.server.tree.HeapEstimates;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The conflicts of one commit. It stops the commit early when there are more than a reply should hold. */
final class CommitConflicts {
    private static final int MAX_COUNT = 50_000;
    private static final long MAX_WEIGHT = 20 << 20;

    private final Set<Conflict> found = new LinkedHashSet<>();
    private long weight;

    void add(Conflict conflict) {
        if (found.add(conflict)) {
            weight += HeapEstimates.of(conflict.path(), Metadata.NONE) / 2 + HeapEstimates.of(conflict.theirs());
        }
        if (found.size() == MAX_COUNT || weight > MAX_WEIGHT) {
            throwIfAny();
        }
    }

    void throwIfAny() {
        if (!found.isEmpty()) {
            throw new ConflictException(List.copyOf(found));
        }
    }
}
