package dev.satchel.client.platform;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import org.jspecify.annotations.Nullable;

/** Tells the problems that pass by themselves from those that need the user. */
public final class RetryPolicy {
    private RetryPolicy() {}

    /** Whether the remote is out of reach, or cannot serve now. */
    public static boolean isOutage(@Nullable Problem problem) {
        return problem != null
                && (problem.code() == ProblemCode.UNREACHABLE || problem.code() == ProblemCode.UNAVAILABLE);
    }

    public static boolean isWorthRetrying(Problem problem) {
        return isOutage(problem)
                || problem.code() == ProblemCode.INTERNAL
                || problem.code() == ProblemCode.CORRUPT_CONTENT;
    }
}
