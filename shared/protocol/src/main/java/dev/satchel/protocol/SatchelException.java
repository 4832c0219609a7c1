package dev.satchel.protocol;

import org.jspecify.annotations.Nullable;

/** A failure that the user can be told about: its message is one {@link Problem}'s. Anything else is a bug. */
public class SatchelException extends RuntimeException {
    private final Problem problem;

    public SatchelException(Problem problem, @Nullable Throwable cause) {
        super(problem.message(), cause);
        this.problem = problem;
    }

    public Problem problem() {
        return problem;
    }

    public ProblemCode code() {
        return problem.code();
    }

    /** The same problem, with a cause for the log. */
    public SatchelException causedBy(Throwable cause) {
        return new SatchelException(problem, cause);
    }

    @Override
    public String getMessage() {
        return problem.message();
    }
}
