package dev.satchel.scope;

/** Work was undone because a scope nested in it was left incomplete. */
public final class IncompleteScopeException extends ScopeException {
    private static final long serialVersionUID = 1L;

    private final String scope;

    IncompleteScopeException(String undone, String scope) {
        super("\"%s\" was rolled back because the scope \"%s\" was left incomplete.".formatted(undone, scope));
        this.scope = scope;
    }

    /** Returns the name of the scope that was left incomplete. */
    public String scope() {
        return scope;
    }
}
