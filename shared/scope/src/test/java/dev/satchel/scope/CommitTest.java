package dev.satchel.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class CommitTest extends ScopeFixture {
    @Test
    void everyEnlistmentPreparesOnceBeforeAnyHearsTheOutcome() {
        Scope<Integer> scope = transactions.begin("Survey");
        finish(scope, () -> List.of("a", "b", "a").forEach(key -> enlist(new Listener(key))));
        assertThat(heard).containsExactly("a prepare", "b prepare", "a committed", "b committed");
        assertThat(scope.receipt()).isCompletedWithValue(1);
    }

    @Test
    void preparingMayRecordDescribeAndEnlist() {
        inScope(
                "Survey",
                Mode.JOIN,
                () -> enlist(new Listener("a", recorder -> {
                    recorder.record("last");
                    transactions.require().describe("Typed late");
                    enlist(new Listener("late"));
                    return Vote.ready();
                })));
        assertThat(batches.get(0).changes()).containsExactly(new Recorded<>("a", "last"));
        assertThat(batches.get(0).description()).isEqualTo("Typed late");
        assertThat(heard).contains("late prepare", "late committed");
    }

    @Test
    void aVetoRollsAOneBlockScopeBack() {
        assertThatThrownBy(() -> inScope("Survey", Mode.JOIN, () -> {
                    enlist(new Listener("a", recorder -> Vote.veto("Name the crew.")));
                    enlist(new Listener("b"));
                }))
                .isInstanceOfSatisfying(
                        VetoException.class, veto -> assertThat(veto.reason()).isEqualTo("Name the crew."));
        assertThat(heard).containsExactly("a prepare", "a rolled back", "b rolled back");
        assertThat(batches).isEmpty();
    }

    @Test
    void aSinkThatThrowsRollsAOneBlockScopeBackWithItsOwnException() {
        RuntimeException full = new IllegalStateException("Disk full");
        sink = (batch, outcome) -> {
            throw full;
        };
        assertThatThrownBy(() -> inScope("Survey", Mode.JOIN, () -> enlist(new Listener("a"))))
                .isSameAs(full);
        assertThat(heard).containsExactly("a prepare", "a rolled back");
    }

    @Test
    void doubtIsHeardMeanwhileAndOnlyTheFirstFinalOutcomeCounts() {
        AtomicReference<Outcome<Integer>> later = new AtomicReference<>();
        sink = (batch, outcome) -> later.set(outcome);
        Scope<Integer> scope = transactions.begin("Survey");
        finish(scope, () -> enlist(new Listener("a")));

        later.get().inDoubt();
        assertThat(scope.receipt()).isNotDone();
        later.get().committed(7);
        later.get().rolledBack(new IllegalStateException());
        later.get().inDoubt();

        assertThat(heard).containsExactly("a prepare", "a in doubt", "a committed");
        assertThat(scope.receipt()).isCompletedWithValue(7);
    }

    @Test
    void anEnlistmentThatThrowsDoesNotSilenceTheOthers() {
        inScope("Survey", Mode.JOIN, () -> {
            enlist(new Listener("rude") {
                @Override
                public void committed() {
                    throw new IllegalStateException("Thrown on purpose");
                }
            });
            enlist(new Listener("b"));
        });
        assertThat(heard).endsWith("b committed");
    }
}
