package dev.satchel.client;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that is known of one transaction.
 *
 * @param published what a remote that is not atomic shows of it already
 */
public record Dossier(
        TransactionInfo transaction,
        List<Inspector.Moment> timeline,
        List<Inspector.Dispute> conflicts,
        List<SourceFault> sourceFaults,
        List<RemotePath> published,
        List<GatheredChange> changes) {

    public static Dossier of(Inspector source, TransactionId id) {
        TransactionInfo info = source.get(id);
        boolean blocked = info.state() == TransactionState.BLOCKED;
        boolean mayBePublishing = blocked || info.state() == TransactionState.COMMITTING;
        return new Dossier(
                info,
                source.timeline(id),
                blocked ? source.conflicts(id) : List.of(),
                blocked && info.kind() == TransactionInfo.Kind.UPLOAD ? source.sourceFaults(id) : List.of(),
                mayBePublishing ? source.published(id) : List.of(),
                source.changes(id));
    }

    /** What holds it up now, or else the last failure on its way. */
    public Optional<Problem> lastError() {
        return Optional.ofNullable(transaction.problem())
                .or(() -> timeline.stream()
                        // A veto has been dealt with once the transaction is committed.
                        .filter(moment -> moment.state() != TransactionState.OPEN
                                || transaction.state() == TransactionState.OPEN
                                || transaction.state() == TransactionState.ROLLED_BACK)
                        .flatMap(moment -> Stream.ofNullable(moment.problem()))
                        .reduce((earlier, later) -> later));
    }

    public Dossier withChanges(List<GatheredChange> others) {
        return new Dossier(transaction, timeline, conflicts, sourceFaults, published, others);
    }
}
