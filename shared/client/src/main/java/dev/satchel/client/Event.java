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

    /** A remote has gone online or offline, or its state has become known for the first time. */
    record Reached(RemoteAddress remote, boolean online) implements Event {}

    /** A {@link CommitComponent} warns about a commit, but does not veto it. */
    record Warned(TransactionId id, String component, String sentence) implements Event {}
}
