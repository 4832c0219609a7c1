package dev.satchel.client;

/** What to do about a conflict. */
public enum Decision {
    /** Mine wins. */
    REPLACE,
    /** Theirs stays, and mine goes beside it, as {@code report (2).pdf}. */
    KEEP_BOTH,
    /** Theirs stays, and my change is dropped. */
    SKIP
}
