package dev.satchel.scope;

/** An enlistment's answer to {@link Enlistment#prepare}. */
public sealed interface Vote {
    /** Lets the commit go ahead. */
    static Vote ready() {
        return new Ready();
    }

    /** Refuses the commit, with a reason fit to show to a user. */
    static Vote veto(String reason) {
        return new Veto(reason);
    }

    /** The commit may go ahead. */
    record Ready() implements Vote {}

    /** The commit must not go ahead. */
    record Veto(String reason) implements Vote {}
}
