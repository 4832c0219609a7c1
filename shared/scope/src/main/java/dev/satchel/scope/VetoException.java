package dev.satchel.scope;

/** An enlistment refused the commit. */
public final class VetoException extends ScopeException {
    private static final long serialVersionUID = 1L;

    private final String key;
    private final String reason;

    VetoException(String key, String reason) {
        super("The commit was refused by \"%s\": %s".formatted(key, reason));
        this.key = key;
        this.reason = reason;
    }

    /** Returns the key of the enlistment that refused. */
    public String key() {
        return key;
    }

    /** Returns the reason it gave. */
    public String reason() {
        return reason;
    }
}
