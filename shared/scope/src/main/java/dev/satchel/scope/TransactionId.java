package dev.satchel.scope;

import java.util.UUID;

/** Names a transaction for good: in a store, across restarts, and to whoever applies it. */
public record TransactionId(String text) {
    public TransactionId {
        if (text.isBlank()) {
            throw new IllegalArgumentException("A transaction id cannot be blank.");
        }
    }

    /** Returns an id that no other transaction has, on any machine. */
    public static TransactionId random() {
        return new TransactionId(UUID.randomUUID().toString());
    }

    @Override
    public String toString() {
        return text;
    }
}
