package dev.satchel.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ResumingTest extends ScopeFixture {
    private final TransactionId id = transactions.open("Survey");

    @Test
    void aDetachedTransactionIsResumedAfterARestartAndEndsOnlyByCommit() {
        TransactionId detached;
        try (Scope<Integer> scope = transactions.begin("Monday")) {
            record("a");
            detached = scope.detach();
        }
        transactions = restart();
        step(detached, "Tuesday", () -> record("b"));
        abandon(transactions.resume(detached, "Failed drop"), () -> record("c"));
        assertThat(batches).isEmpty();

        assertThat(transactions.commit(detached)).isCompletedWithValue(1);
        assertThat(delivered()).containsExactly(List.of("a", "b"));
        assertThatThrownBy(() -> transactions.commit(detached)).hasMessageContaining("no open transaction");
    }

    @Test
    void aVetoLeavesItOpenAndDropsWhatWasPrepared() {
        Iterator<Vote> votes = List.of(Vote.veto("Not yet."), Vote.ready()).iterator();
        step(
                id,
                "Type",
                () -> enlist(new Listener("a", recorder -> {
                    recorder.record("last");
                    return votes.next();
                })));
        assertThatThrownBy(() -> transactions.commit(id).join()).isInstanceOf(VetoException.class);
        transactions.commit(id).join();
        assertThat(delivered()).containsExactly(List.of("last"));
        assertThat(heard).containsExactly("a prepare", "a prepare", "a committed");
    }

    @Test
    void aSinkThatThrowsLeavesItOpen() {
        Sink<String, Integer> working = sink;
        RuntimeException full = new IllegalStateException("Disk full");
        sink = (batch, outcome) -> {
            throw full;
        };
        step(id, "Drop", () -> record("a"));
        assertThatThrownBy(() -> transactions.commit(id).join()).isSameAs(full);
        sink = working;
        transactions.commit(id).join();
        assertThat(delivered()).containsExactly(List.of("a"));
    }

    @Test
    void stepsAreUndoneAndRedoneUntilANewOneIsKept() {
        List.of("a", "b", "c").forEach(change -> step(id, "Add " + change, () -> record(change)));
        assertThat(transactions.undo(id)).hasValue("Add c");
        assertThat(transactions.undo(id)).hasValue("Add b");
        assertThat(transactions.redo(id)).hasValue("Add b");
        step(id, "Add d", () -> record("d"));
        assertThat(transactions.redo(id)).isEmpty();
        transactions.commit(id).join();
        assertThat(delivered()).containsExactly(List.of("a", "b", "d"));
    }

    @Test
    void commitIsRefusedWhileAnotherThreadIsAtWork() {
        step(id, "Long drop", () -> {
            record("a");
            assertThatThrownBy(
                            () -> onAnotherThread(() -> transactions.commit(id).join()))
                    .hasMessageContaining("\"Long drop\" is still at work");
        });
        transactions.commit(id).join();
        assertThat(delivered()).containsExactly(List.of("a"));
    }

    @Test
    void noWorkBeginsWhileTheSinkHasTheBatch() {
        sink = (batch, outcome) -> {
            assertThatThrownBy(() -> transactions.resume(id, "Late")).hasMessageContaining("being committed");
            outcome.committed(1);
        };
        assertThat(transactions.commit(id)).isCompletedWithValue(1);
    }

    @Test
    void rollbackTellsTheEnlistmentsAndStopsWorkInProgress() {
        abandon(transactions.resume(id, "Long drop"), () -> {
            enlist(new Listener("a"));
            onAnotherThread(() -> transactions.rollback(id));
            assertThatThrownBy(() -> record("late")).isInstanceOf(ScopeException.class);
        });
        assertThat(heard).containsExactly("a rolled back");
        assertThat(store.isOpen(id)).isFalse();
    }

    @Test
    void stepsOnManyThreadsSucceedAndFailApart() {
        IntStream.range(0, 200).parallel().forEach(n -> {
            try (Scope<Integer> scope = transactions.resume(id, "Step " + n)) {
                record(Integer.toString(n));
                if (n % 2 == 0) {
                    scope.complete();
                }
            }
        });
        transactions.commit(id).join();
        assertThat(delivered().get(0)).hasSize(100).allMatch(change -> Integer.parseInt(change) % 2 == 0);
    }

    @Test
    void onlyAnOutermostScopeDetaches() {
        step(
                id,
                "Outer",
                () -> assertThatThrownBy(transactions.begin("Inner", Mode.SUPPRESS)::detach)
                        .isInstanceOf(ScopeException.class));
    }
}
