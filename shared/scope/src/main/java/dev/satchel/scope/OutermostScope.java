package dev.satchel.scope;

/** The scope that began a transaction, and ends it unless it detaches. */
final class OutermostScope<C, R> extends AbstractScope<C, R> {
    private final Savepoint<C, R> savepoint;
    private final TwoPhaseCommit<C, R> commit;

    OutermostScope(Savepoint<C, R> savepoint, Ambience<C, R> ambience, TwoPhaseCommit<C, R> commit) {
        super(savepoint.name(), ambience.enter(savepoint));
        this.savepoint = savepoint;
        this.commit = commit;
    }

    @Override
    OpenTransaction<C, R> owner() {
        return savepoint.transaction();
    }

    @Override
    public TransactionId detach() {
        leave();
        orRollBack(() -> owner().detach(savepoint));
        return transaction();
    }

    @Override
    void end(boolean completed) {
        orRollBack(() -> {
            if (completed) {
                owner().beginCommit(savepoint);
                commit.run(savepoint);
            } else {
                owner().requireNotDoomed(savepoint);
                owner().abandon(new IncompleteScopeException(name(), name()));
            }
        });
    }

    private void orRollBack(Runnable ending) {
        try {
            ending.run();
        } catch (RuntimeException | Error e) {
            owner().abandon(e);
            throw e;
        }
    }
}
