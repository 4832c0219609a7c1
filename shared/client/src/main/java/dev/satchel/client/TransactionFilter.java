package dev.satchel.client;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Problem;
import java.text.Normalizer;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks transactions out of a journal or a bundle.
 *
 * @param states empty for all
 * @param since the earliest time of its last change of state
 * @param until the latest
 * @param text sought, in any letter case, in its id, name, message and remote, its errors and their request ids, and
 *     the paths of its changes
 */
public record TransactionFilter(Set<TransactionState> states, Instant since, Instant until, String text) {
    public TransactionFilter {
        states = Set.copyOf(states);
        text = folded(text.strip());
    }

    /** Newest first. */
    public List<TransactionInfo> apply(Inspector source, Cancellation cancellation) {
        return source.all(Integer.MAX_VALUE).stream()
                .filter(info -> states.isEmpty() || states.contains(info.state()))
                .filter(info ->
                        !info.updated().isBefore(since) && !info.updated().isAfter(until))
                .filter(info -> text.isEmpty() || mentions(source, info, cancellation))
                .toList();
    }

    private boolean mentions(Inspector source, TransactionInfo info, Cancellation cancellation) {
        cancellation.check();
        return Stream.of(info.id(), info.name(), info.message(), info.remote()).anyMatch(this::isIn)
                || source.timeline(info.id()).stream()
                        .map(Inspector.Moment::problem)
                        .anyMatch(this::isInProblem)
                || source.changes(info.id()).stream()
                        .map(GatheredChange::change)
                        .anyMatch(this::isInChange);
    }

    private boolean isInProblem(@Nullable Problem problem) {
        return problem != null
                && (isIn(problem.message())
                        || isIn(problem.requestId())
                        || isIn(problem.code().text()));
    }

    private boolean isInChange(Change<LocalContent> change) {
        return isIn(change.path()) || change.takesOut().filter(this::isIn).isPresent();
    }

    private boolean isIn(@Nullable Object value) {
        return value != null && folded(value.toString()).contains(text);
    }

    private static String folded(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }
}
