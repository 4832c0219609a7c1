package dev.satchel.server.http;

import dev.satchel.protocol.SatchelException;

/** A problem that HTTP has a more exact status for than its code's, such as 412 or 416. */
public final class HttpRefusal extends SatchelException {
    private final int status;

    public HttpRefusal(int status, SatchelException problem) {
        super(problem.problem(), problem.getCause());
        this.status = status;
    }

    static int statusOf(SatchelException problem) {
        return problem instanceof HttpRefusal refusal
                ? refusal.status
                : problem.code().status();
    }
}
