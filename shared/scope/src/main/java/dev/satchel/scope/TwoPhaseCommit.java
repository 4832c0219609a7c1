package dev.satchel.scope;

/** Asks the enlistments to prepare, then hands the batch to the sink. */
record TwoPhaseCommit<C, R>(Sink<C, R> sink, StandingEnlistments<C> standing, Ambience<C, R> ambience) {
    /** If this throws and the transaction has not ended, the commit was refused and the caller decides its fate. */
    void run(Savepoint<C, R> preparing) {
        OpenTransaction<C, R> transaction = preparing.transaction();
        Enlistments<C, R> enlistments = transaction.enlistments();
        enlistments.renewStanding(standing, transaction.id());
        try {
            ambience.runIn(preparing, () -> enlistments.prepare(new TransactionHandle<>(preparing, ambience)));
            Batch<C> batch = transaction.seal(preparing);
            ambience.runIn(null, () -> sink.accept(batch, enlistments));
        } catch (RuntimeException | Error e) {
            // An outcome that the sink has reported is final: reopening could apply the batch twice.
            if (enlistments.isSettled()) {
                Cleanup.after(e, transaction::handedOver);
            } else {
                enlistments.refused(e);
            }
            throw e;
        }
        try {
            transaction.handedOver();
        } finally {
            enlistments.accepted();
        }
    }
}
