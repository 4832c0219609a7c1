package dev.satchel.client.journal;

/** How much a remote may know of a transaction, which decides what rolling it back takes. */
public enum RemoteExposure {
    /** Nothing. */
    NONE,
    /** It may hold staged content, and has applied nothing that it has not told us of. */
    STAGED,
    /** It has been asked to apply the transaction, and has not answered. */
    ASKED
}
