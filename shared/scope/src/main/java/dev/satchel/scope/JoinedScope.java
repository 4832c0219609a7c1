package dev.satchel.scope;

/** A scope that counts as unfinished, and so dooms the savepoint it joined, until it closes complete. */
final class JoinedScope<C, R> extends AbstractScope<C, R> {
    private final Savepoint<C, R> savepoint;

    private JoinedScope(String name, Savepoint<C, R> savepoint, Ambience<C, R> ambience) {
        super(name, ambience.enter(savepoint));
        this.savepoint = savepoint;
    }

    static <C, R> Scope<R> join(String name, Savepoint<C, R> savepoint, Ambience<C, R> ambience) {
        savepoint.transaction().within(savepoint, () -> savepoint.joinedBy(name));
        return new JoinedScope<>(name, savepoint, ambience);
    }

    @Override
    OpenTransaction<C, R> owner() {
        return savepoint.transaction();
    }

    @Override
    void end(boolean completed) {
        if (completed) {
            owner().within(savepoint, () -> savepoint.completedBy(name()));
        } else {
            owner().doom(savepoint, name());
        }
    }
}
