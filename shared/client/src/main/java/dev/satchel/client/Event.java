package dev.satchel.client;

import dev.satchel.scope.TransactionId;

/** Something that a view may need to show. */
public sealed interface Event {
    /** A transaction has a new state, problem or place in the queue. */
    record Changed(TransactionInfo transaction) implements Event {}

    /** An open transaction has been opened, or has other changes or another message. */
    record Gathered(RemoteAddress remote, TransactionId id) implements Event {}

    /** Comes a few times a second while a transaction is being delivered. */
    record Progressed(Progress progress) implements Event {}

    /** A remote has been found in or out of reach, for the first time or against the last finding. */
    record Reached(RemoteAddress remote, boolean online) implements Event {}

    /** A {@link CommitComponent} has something to say of a commit, and does not veto it. */
    record Warned(TransactionId id, String component, String sentence) implements Event {}
}
