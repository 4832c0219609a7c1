package dev.satchel.client.gather.custody;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Displacement;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.SourceFile;
import dev.satchel.client.deliver.copy.PlacedSource;
import dev.satchel.client.deliver.copy.PrivateCopy;
import dev.satchel.client.deliver.upload.PendingVersion;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import dev.satchel.scope.TransactionId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds, for one gesture, the files from cards that wait in the queue at the paths that it writes. */
public final class QueuedCardFiles {
    private record Queued(Map<RemotePath, SourceFile> fromCards, PrivateCopy copy) {}

    private final Function<TransactionId, Queued> queued;
    private final boolean keepsVersions;
    private final Cancellation cancellation;

    /** @param keepsVersions whether the remote keeps a file that is replaced */
    QueuedCardFiles(
            SourceCustody custody,
            Function<TransactionId, List<GatheredChange>> plans,
            boolean keepsVersions,
            Cancellation cancellation) {
        Map<TransactionId, Queued> known = new HashMap<>();
        this.queued = id -> known.computeIfAbsent(id, same -> {
            SourceCustody.Held held = custody.of(id);
            Map<RemotePath, SourceFile> fromCards = new HashMap<>();
            PlacedSource.in(held.fromCards().isEmpty() ? List.of() : plans.apply(id)).stream()
                    .filter(placed -> held.fromCards().contains(placed.source()))
                    .forEach(placed -> fromCards.put(placed.path(), placed.source()));
            return new Queued(fromCards, held.copy());
        });
        this.keepsVersions = keepsVersions;
        this.cancellation = cancellation;
    }

    /** @param expected the version that {@code added} is made against, which names the commit that it follows */
    public Optional<Displacement> displacedBy(PlacedSource added, @Nullable Version expected) {
        return PendingVersion.in(expected).flatMap(pending -> {
            Queued earlier = queued.apply(pending.transaction());
            return Optional.ofNullable(earlier.fromCards.get(pending.path()))
                    .filter(there -> !earlier.copy.isSameContent(there, added.source(), cancellation))
                    .map(there -> new Displacement(
                            added.path(),
                            there,
                            added.source(),
                            !keepsVersions && !earlier.copy.isAtItsPath(there, cancellation)));
        });
    }
}
