package dev.satchel.protocol.wire;

/** What a token may do. Each role includes those before it. */
public enum TokenRole {
    READ_ONLY,
    WRITE,
    ADMIN;

    public boolean includes(TokenRole other) {
        return compareTo(other) >= 0;
    }

    /** The spelling in JSON, such as {@code read-only}. */
    public String text() {
        return JsonWriter.spelling(this);
    }
}
