package dev.satchel.scope;

/** How a new scope relates to the ambient transaction. */
public enum Mode {
    /** Shares the fate of the enclosing scope, and dooms it if left incomplete. With none, begins a transaction. */
    JOIN,
    /** Begins a transaction that commits or rolls back whatever becomes of the enclosing one. */
    NEW,
    /** Works in the ambient transaction, but undoes only its own work if left incomplete. With none, begins one. */
    SAVEPOINT,
    /** Hides the ambient transaction until the scope closes. */
    SUPPRESS
}
