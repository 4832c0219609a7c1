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

    /** Refuses the commit, and tells the user what to do about it. Each is a sentence. */
    static Vote veto(String reason, String remedy) {
        return new Veto(reason, remedy);
    }

    /** The commit may go ahead. */
    record Ready() implements Vote {}

    /** The commit must not go ahead. The remedy is empty if none was given. */
    record Veto(String reason, String remedy) implements Vote {
        public Veto(String reason) {
            this(reason, "");
        }
    }
}
