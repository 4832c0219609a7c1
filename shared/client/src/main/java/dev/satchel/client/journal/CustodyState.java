package dev.satchel.client.journal;

/** What is left to do about a transaction's private copy. */
public enum CustodyState {
    /** It has none. */
    NONE,
    /** It may hold the only copy of something. */
    HELD,
    /**
     * The transaction has ended, and each file is delivered, saved or held elsewhere. The copy is deleted once no other
     * transaction reads it.
     */
    RELEASED
}
