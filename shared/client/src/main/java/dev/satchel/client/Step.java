package dev.satchel.client;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;

/** What components record in a transaction, before folding. {@link Changes} makes them. */
public sealed interface Step {
    /** Does a change to the tree as it stands after the steps before it. */
    record Apply(Change<LocalContent> change) implements Step {}

    /** Takes out the folded change of this kind and {@linkplain Change#path path}. */
    record Withdraw(Change.Kind kind, RemotePath path) implements Step {}
}
