package dev.satchel.scope;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/** A transaction manager over strings, with a sink and enlistments that note what they hear. */
abstract class ScopeFixture {
    final TransactionStore<String> store = TransactionStore.inMemory();
    final List<Batch<String>> batches = new ArrayList<>();
    final List<String> heard = new ArrayList<>();
    Sink<String, Integer> sink = (batch, outcome) -> {
        batches.add(batch);
        outcome.committed(batches.size());
    };
    Transactions<String, Integer> transactions = restart();

    Transactions<String, Integer> restart() {
        return new Transactions<>(store, (batch, outcome) -> sink.accept(batch, outcome));
    }

    void record(String change) {
        transactions.require().enlist("test").record(change);
    }

    void enlist(Listener listener) {
        transactions.require().enlist(listener.key, listener);
    }

    void inScope(String name, Mode mode, Runnable work) {
        finish(transactions.begin(name, mode), work);
    }

    void step(TransactionId id, String name, Runnable work) {
        finish(transactions.resume(id, name), work);
    }

    static void finish(Scope<Integer> scope, Runnable work) {
        try (scope) {
            work.run();
            scope.complete();
        }
    }

    static void abandon(Scope<Integer> scope, Runnable work) {
        try (scope) {
            work.run();
        }
    }

    static void onAnotherThread(Runnable work) {
        CompletableFuture.runAsync(work, task -> new Thread(task).start()).join();
    }

    List<List<String>> delivered() {
        return batches.stream()
                .map(batch -> StreamSupport.stream(batch.changes().spliterator(), false)
                        .map(Recorded::change)
                        .toList())
                .toList();
    }

    class Listener implements Enlistment<String> {
        private final String key;
        private final Function<Recorder<String>, Vote> vote;

        Listener(String key) {
            this(key, recorder -> Vote.ready());
        }

        Listener(String key, Function<Recorder<String>, Vote> vote) {
            this.key = key;
            this.vote = vote;
        }

        @Override
        public Vote prepare(Recorder<String> recorder) {
            heard.add(key + " prepare");
            return vote.apply(recorder);
        }

        @Override
        public void committed() {
            heard.add(key + " committed");
        }

        @Override
        public void rolledBack() {
            heard.add(key + " rolled back");
        }

        @Override
        public void inDoubt() {
            heard.add(key + " in doubt");
        }
    }
}
