package dev.satchel.scope;

/** A scope in which there is no ambient transaction. */
final class SuppressingScope<C, R> extends AbstractScope<C, R> {
    SuppressingScope(String name, Ambience<C, R> ambience) {
        super(name, ambience.enter(null));
    }

    @Override
    OpenTransaction<C, R> owner() {
        throw new ScopeException("The scope \"%s\" has no transaction.".formatted(name()));
    }

    @Override
    void end(boolean completed) {}
}
