package dev.satchel.scope;

/** A scope or a transaction could not do what was asked, or was rolled back. */
public class ScopeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ScopeException(String message) {
        super(message);
    }
}
