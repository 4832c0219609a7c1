package dev.satchel.scope;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Work that is kept or undone as one: that of a scope and of the scopes that joined it. Its state is guarded by its
 * transaction's monitor.
 */
final class Savepoint<C, R> {
    private final OpenTransaction<C, R> transaction;
    private final @Nullable Savepoint<C, R> parent;
    private final long number;
    private final String name;
    private final List<String> unfinishedScopes = new ArrayList<>();
    private @Nullable String description;
    private @Nullable String firstFailedScope;
    private boolean sealed;

    Savepoint(OpenTransaction<C, R> transaction, @Nullable Savepoint<C, R> parent, long number, String name) {
        this.transaction = transaction;
        this.parent = parent;
        this.number = number;
        this.name = name;
    }

    OpenTransaction<C, R> transaction() {
        return transaction;
    }

    Optional<Savepoint<C, R>> parent() {
        return Optional.ofNullable(parent);
    }

    long number() {
        return number;
    }

    String name() {
        return name;
    }

    boolean isWithin(Savepoint<C, R> other) {
        return equals(other) || (parent != null && parent.isWithin(other));
    }

    Optional<String> description() {
        return Optional.ofNullable(description);
    }

    void describe(String description) {
        this.description = description;
    }

    /** Marks the savepoint as being in the sink's hands, where nothing may be added to it. */
    void seal() {
        sealed = true;
    }

    boolean isSealed() {
        return sealed;
    }

    void joinedBy(String scope) {
        unfinishedScopes.add(scope);
    }

    void completedBy(String scope) {
        unfinishedScopes.remove(unfinishedScopes.lastIndexOf(scope));
    }

    void failedBy(String scope) {
        if (firstFailedScope == null) {
            firstFailedScope = scope;
        }
    }

    /** Returns the joined scope that dooms this savepoint: the first that failed, else one that is still open. */
    Optional<String> unfinishedScope() {
        return Optional.ofNullable(firstFailedScope)
                .or(() -> unfinishedScopes.stream().findFirst());
    }
}
