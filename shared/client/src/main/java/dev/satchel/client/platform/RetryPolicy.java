package dev.satchel.client.platform;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import org.jspecify.annotations.Nullable;

/** Tells the problems that pass by themselves from those that need the user. */
public final class RetryPolicy {
    private static final int MOST_CORRUPTIONS = 4;

    private RetryPolicy() {}

    /** Whether the remote is out of reach, or cannot serve now. */
    public static boolean isOutage(@Nullable Problem problem) {
        return problem != null
                && (problem.code() == ProblemCode.UNREACHABLE || problem.code() == ProblemCode.UNAVAILABLE);
    }

    /** Content that arrives damaged several times running, with no gain between, is damaged at its source. */
    public static boolean isWorthRetrying(Problem problem, RetryBackoff backoff) {
        return isOutage(problem)
                || problem.code() == ProblemCode.INTERNAL
                || (problem.code() == ProblemCode.CORRUPT_CONTENT && backoff.corrupted() < MOST_CORRUPTIONS);
    }
}
