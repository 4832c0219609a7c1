package dev.satchel.scope;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The enlistments of one transaction and the future of its receipt: everyone who waits for its outcome. */
final class Enlistments<C, R> implements Outcome<R> {
    private static final System.Logger LOG = System.getLogger(Enlistments.class.getName());

    private final Map<String, Enlisted<C, R>> byKey = new LinkedHashMap<>();
    private final CompletableFuture<R> receipt = new CompletableFuture<>();
    private List<Map.Entry<String, Enlistment<C>>> standing = List.of();
    private boolean accepted;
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

    /** Fetches the standing enlistments anew, replacing those of an earlier attempt to commit. */
    void renewStanding(StandingEnlistments<C> source, TransactionId id) {
        List<Map.Entry<String, Enlistment<C>>> fresh = new ArrayList<>();
        source.enlistIn(id, (key, enlistment) -> fresh.add(Map.entry(key, enlistment)));
        synchronized (this) {
            standing = fresh;
        }
    }

    /** Asks each for its vote. One that enlists meanwhile is asked before the standing ones that are left. */
    void prepare(Transaction<C> transaction) {
        Set<String> asked = new HashSet<>();
        prepareEnlisted(transaction, asked);
        for (Map.Entry<String, Enlistment<C>> each : standing()) {
            ask(each, transaction);
            prepareEnlisted(transaction, asked);
        }
    }

    private void prepareEnlisted(Transaction<C> transaction, Set<String> asked) {
        for (var round = enlistedExcept(asked); !round.isEmpty(); round = enlistedExcept(asked)) {
            for (Map.Entry<String, Enlistment<C>> each : round) {
                asked.add(each.getKey());
                ask(each, transaction);
            }
        }
    }

    private void ask(Map.Entry<String, Enlistment<C>> voter, Transaction<C> transaction) {
        if (voter.getValue().prepare(transaction.enlist(voter.getKey())) instanceof Vote.Veto veto) {
            throw new VetoException(voter.getKey(), veto.reason(), veto.remedy());
        }
    }

    void refused(Throwable cause) {
        tell(all(), enlistment -> enlistment.refused(cause));
    }

    /** Notifies them once: when the sink returns, or before any outcome that it reports sooner. */
    void accepted() {
        synchronized (this) {
            if (accepted) {
                return;
            }
            accepted = true;
        }
        tell(all(), Enlistment::accepted);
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
        tell(List.copyOf(dismissed.entrySet()), Enlistment::rolledBack);
    }

    @Override
    public void committed(R result) {
        accepted();
        settle(Enlistment::committed, () -> receipt.complete(result));
    }

    @Override
    public void rolledBack(Throwable cause) {
        settle(Enlistment::rolledBack, () -> receipt.completeExceptionally(cause));
    }

    @Override
    public void inDoubt() {
        accepted();
        tell(all(), Enlistment::inDoubt);
    }

    private void settle(Consumer<Enlistment<C>> notification, Runnable completeReceipt) {
        List<Map.Entry<String, Enlistment<C>>> waiting;
        synchronized (this) {
            if (settled) {
                return;
            }
            settled = true;
            waiting = all();
            byKey.clear();
            standing = List.of();
        }
        tell(waiting, notification);
        completeReceipt.run();
    }

    private synchronized List<Map.Entry<String, Enlistment<C>>> enlistedExcept(Set<String> keys) {
        return byKey.entrySet().stream()
                .filter(each -> !keys.contains(each.getKey()))
                .map(each -> Map.entry(each.getKey(), each.getValue().enlistment()))
                .toList();
    }

    private synchronized List<Map.Entry<String, Enlistment<C>>> standing() {
        return standing;
    }

    private synchronized List<Map.Entry<String, Enlistment<C>>> all() {
        return Stream.concat(enlistedExcept(Set.of()).stream(), standing.stream())
                .toList();
    }

    private void tell(List<Map.Entry<String, Enlistment<C>>> listeners, Consumer<Enlistment<C>> notification) {
        for (Map.Entry<String, Enlistment<C>> listener : listeners) {
            try {
                notification.accept(listener.getValue());
            } catch (RuntimeException | Error e) {
                LOG.log(Level.WARNING, "The enlistment \"" + listener.getKey() + "\" failed on hearing an outcome.", e);
            }
        }
    }
}
