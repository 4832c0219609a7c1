package dev.satchel.client.journal;

/** What is left to do about a transaction's private copy. */
public enum CustodyState {
    /** It has none. */
    NONE,
    /** It may hold the only copy of something. */
    HELD,
    /** The transaction has ended, and all is delivered, saved or elsewhere. Its files go once no other reads them. */
    RELEASED
}
