package dev.satchel.scope;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** An enlistment refused the commit. */
public final class VetoException extends ScopeException {
    private static final long serialVersionUID = 1L;

    private final String key;
    private final String reason;

    private final String remedy;

    /** For an enlistment that must refuse with an exception of its own, and gives this as the cause. */
    public VetoException(String key, String reason, String remedy) {
        super("The commit was refused by \"%s\": %s %s"
                .formatted(key, reason, remedy)
                .strip());
        this.key = key;
        this.reason = reason;
        this.remedy = remedy;
    }

    /** Returns the veto that is {@code failure} or one of its causes. */
    public static Optional<VetoException> in(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(VetoException.class::isInstance)
                .map(VetoException.class::cast)
                .findFirst();
    }

    /** Returns the key of the enlistment that refused. */
    public String key() {
        return key;
    }

    /** Returns the reason it gave. */
    public String reason() {
        return reason;
    }

    /** Returns what it asks the user to do, or an empty text. */
    public String remedy() {
        return remedy;
    }
}
