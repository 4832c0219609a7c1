package dev.satchel.client;

/** What a reader of a remote can see of a transaction that is on its way. */
public enum Guarantee {
    /** Every change or none. */
    ATOMIC,
    /** Nothing until all content has arrived; then the changes appear in a short step that is always finished. */
    STAGED,
    /** Whatever the service makes of one request that holds all the files. */
    ONE_REQUEST,
    /** Whole files, one by one. */
    PER_FILE
}
