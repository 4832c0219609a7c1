package dev.satchel.client;

import java.util.Locale;

/** Where a transaction stands, and where it can go from there. */
public enum TransactionState {
    OPEN,
    QUEUED,
    SENDING,
    /**
     * The remote has been asked to apply it, or publishing has begun. Its outcome is in doubt until that is answered.
     */
    COMMITTING,
    COMMITTED,
    PAUSED,
    /** It needs a decision, a sign-in, a missing file or room on a disk. */
    BLOCKED,
    ROLLED_BACK;

    public boolean isFinished() {
        return this == COMMITTED || this == ROLLED_BACK;
    }

    /** Whether the outbox will deliver it without any action by the user. */
    public boolean isUnderWay() {
        return this == QUEUED || this == SENDING || this == COMMITTING;
    }

    /** One that is under way can also stay in its state, with another problem. */
    public boolean canBecome(TransactionState next) {
        return switch (this) {
            case OPEN -> next == QUEUED || next == ROLLED_BACK;
            case QUEUED -> next != OPEN && next != COMMITTED;
            case SENDING -> next != OPEN && next != COMMITTED;
            case COMMITTING -> next != OPEN && next != PAUSED && next != SENDING;
            case PAUSED, BLOCKED -> next == QUEUED || next == COMMITTING || next == ROLLED_BACK;
            case COMMITTED, ROLLED_BACK -> false;
        };
    }

    /** The spelling in JSON and in the journal, such as {@code rolled-back}. */
    public String text() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Reads {@link #text} in any letter case, and throws an {@link IllegalArgumentException} for all else. */
    public static TransactionState fromText(String text) {
        return valueOf(text.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
