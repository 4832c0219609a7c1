package dev.satchel.scope;

/** A scope whose failure undoes only its own work: a nested savepoint, or a resumed transaction's next step. */
final class SavepointScope<C, R> extends AbstractScope<C, R> {
    private final Savepoint<C, R> savepoint;

    SavepointScope(Savepoint<C, R> savepoint, Ambience<C, R> ambience) {
        super(savepoint.name(), ambience.enter(savepoint));
        this.savepoint = savepoint;
    }

    @Override
    OpenTransaction<C, R> owner() {
        return savepoint.transaction();
    }

    @Override
    public TransactionId detach() {
        if (savepoint.parent().isPresent()) {
            return super.detach();
        }
        complete();
        close();
        return transaction();
    }

    @Override
    void end(boolean completed) {
        try {
            owner().requireNotDoomed(savepoint);
            if (completed) {
                owner().keep(savepoint);
                return;
            }
        } catch (RuntimeException | Error e) {
            Cleanup.after(e, () -> owner().drop(savepoint));
            throw e;
        }
        owner().drop(savepoint);
    }
}
