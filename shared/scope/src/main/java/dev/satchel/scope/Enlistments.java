package dev.satchel.scope;

import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The enlistments of one transaction and the future of its receipt: everyone who waits for its outcome. */
final class Enlistments<C, R> implements Outcome<R> {
    private static final System.Logger LOG = System.getLogger(Enlistments.class.getName());

    private final Map<String, Enlisted<C, R>> byKey = new LinkedHashMap<>();
    private final CompletableFuture<R> receipt = new CompletableFuture<>();
    private boolean settled;

    private record Enlisted<C, R>(Enlistment<C> enlistment, Set<Savepoint<C, R>> enlistedBy) {}

    /** Returns a copy, so that no caller can complete the future for the others. */
    CompletableFuture<R> receipt() {
        return receipt.copy();
    }

    synchronized boolean isSettled() {
        return settled;
    }

    synchronized void add(String key, Enlistment<C> enlistment, Savepoint<C, R> savepoint) {
        byKey.computeIfAbsent(key, unused -> new Enlisted<>(enlistment, new HashSet<>()))
                .enlistedBy()
                .add(savepoint);
    }

    /** Asks each for its vote, including any that enlist meanwhile. */
    void prepare(Transaction<C> transaction) {
        Set<String> asked = new HashSet<>();
        for (var round = except(asked); !round.isEmpty(); round = except(asked)) {
            round.forEach((key, enlistment) -> {
                asked.add(key);
                if (enlistment.prepare(transaction.enlist(key)) instanceof Vote.Veto veto) {
                    throw new VetoException(key, veto.reason());
                }
            });
        }
    }

    /** Dismisses those that were enlisted only by a failed savepoint or by ones nested in it. */
    void dismiss(Savepoint<C, R> failed) {
        Map<String, Enlistment<C>> dismissed = new LinkedHashMap<>();
        synchronized (this) {
            byKey.forEach((key, enlisted) -> {
                enlisted.enlistedBy().removeIf(savepoint -> savepoint.isWithin(failed));
                if (enlisted.enlistedBy().isEmpty()) {
                    dismissed.put(key, enlisted.enlistment());
                }
            });
            byKey.keySet().removeAll(dismissed.keySet());
        }
        tell(dismissed, Enlistment::rolledBack);
    }

    @Override
    public void committed(R result) {
        settle(Enlistment::committed, () -> receipt.complete(result));
    }

    @Override
    public void rolledBack(Throwable cause) {
        settle(Enlistment::rolledBack, () -> receipt.completeExceptionally(cause));
    }

    @Override
    public void inDoubt() {
        tell(except(Set.of()), Enlistment::inDoubt);
    }

    private void settle(Consumer<Enlistment<C>> news, Runnable completeReceipt) {
        Map<String, Enlistment<C>> waiting;
        synchronized (this) {
            if (settled) {
                return;
            }
            settled = true;
            waiting = except(Set.of());
            byKey.clear();
        }
        tell(waiting, news);
        completeReceipt.run();
    }

    private synchronized Map<String, Enlistment<C>> except(Set<String> keys) {
        Map<String, Enlistment<C>> others = new LinkedHashMap<>();
        byKey.forEach((key, enlisted) -> others.put(key, enlisted.enlistment()));
        others.keySet().removeAll(keys);
        return others;
    }

    private void tell(Map<String, Enlistment<C>> listeners, Consumer<Enlistment<C>> news) {
        listeners.forEach((key, enlistment) -> {
            try {
                news.accept(enlistment);
            } catch (RuntimeException | Error e) {
                LOG.log(Level.WARNING, "The enlistment \"" + key + "\" failed on hearing an outcome.", e);
            }
        });
    }
}
