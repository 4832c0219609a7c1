package dev.satchel.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class NestingTest extends ScopeFixture {
    @Test
    void nothingReachesTheSinkUntilTheOutermostScopeCloses() {
        try (Scope<Integer> outer = transactions.begin("Survey")) {
            record("a");
            inScope(
                    "Labels",
                    Mode.JOIN,
                    () -> transactions.require().enlist("labels").recordAll(List.of("b", "c")));
            outer.complete();
            assertThat(batches).isEmpty();
        }
        assertThat(batches.get(0).description()).isEqualTo("Survey");
        assertThat(batches.get(0).changes())
                .containsExactly(
                        new Recorded<>("test", "a"), new Recorded<>("labels", "b"), new Recorded<>("labels", "c"));
        assertThat(transactions.current()).isEmpty();
    }

    @Test
    void anIncompleteScopeRollsBackQuietly() {
        Scope<Integer> scope = transactions.begin("Survey");
        abandon(scope, () -> enlist(new Listener("a")));
        assertThat(heard).containsExactly("a rolled back");
        assertThat(scope.receipt()).isCompletedExceptionally();
        assertThat(store.isOpen(scope.transaction())).isFalse();
    }

    @Test
    void anIncompleteJoinedScopeDoomsTheTransactionAndIsNamed() {
        Scope<Integer> outer = transactions.begin("Survey");
        inScope("Middle", Mode.JOIN, () -> abandon(transactions.begin("Labels"), () -> record("a")));
        outer.complete();
        assertThatThrownBy(outer::close)
                .isInstanceOf(IncompleteScopeException.class)
                .hasMessage("\"Survey\" was rolled back because the scope \"Labels\" was left incomplete.");
        assertThat(batches).isEmpty();
    }

    @Test
    void theInnermostOfSeveralFailedScopesIsNamedBehindTheBlocksOwnException() {
        RuntimeException failure = new IllegalStateException();
        Runnable failing = () -> inScope("Inner", Mode.JOIN, () -> {
            throw failure;
        });
        assertThatThrownBy(() -> inScope("Outer", Mode.JOIN, () -> inScope("Middle", Mode.JOIN, failing)))
                .isSameAs(failure);
        assertThat(((IncompleteScopeException) failure.getSuppressed()[0]).scope())
                .isEqualTo("Inner");
    }

    @Test
    void theFirstScopeToFailIsNamed() {
        Scope<Integer> outer = transactions.begin("Survey");
        transactions.begin("First").close();
        transactions.begin("Second").close();
        assertThatThrownBy(outer::close).hasMessageContaining("First");
    }

    @ParameterizedTest
    @EnumSource(names = {"JOIN", "SAVEPOINT"})
    void aScopeThatWasNeverClosedDoomsTheTransactionAndDoesNotStayAmbient(Mode mode) {
        Scope<Integer> outer = transactions.begin("Survey");
        transactions.begin("Forgotten", mode);
        outer.complete();
        assertThatThrownBy(outer::close).hasMessageContaining("Forgotten");
        assertThat(transactions.current()).isEmpty();
    }

    @Test
    void aFailedSavepointUndoesOnlyItsOwnWork() {
        inScope("Survey", Mode.JOIN, () -> {
            Recorder<String> early = transactions.require().enlist("a", new Listener("a"));
            early.record("kept");
            abandon(transactions.begin("Drop", Mode.SAVEPOINT), () -> {
                early.record("dropped");
                enlist(new Listener("a"));
                transactions.require().describe("Dropped");
                inScope("Nested", Mode.SAVEPOINT, () -> {
                    enlist(new Listener("b"));
                    record("dropped too");
                });
            });
            inScope("Again", Mode.SAVEPOINT, () -> record("kept too"));
        });
        assertThat(delivered()).containsExactly(List.of("kept", "kept too"));
        assertThat(batches.get(0).description()).isEqualTo("Survey");
        assertThat(heard).containsExactly("b rolled back", "a prepare", "a committed");
    }

    @Test
    void doomStopsAtASavepoint() {
        inScope("Survey", Mode.JOIN, () -> {
            record("kept");
            Runnable doomed = () -> abandon(transactions.begin("Inner"), () -> record("dropped"));
            assertThatThrownBy(() -> inScope("Drop", Mode.SAVEPOINT, doomed))
                    .isInstanceOf(IncompleteScopeException.class);
        });
        assertThat(delivered()).containsExactly(List.of("kept"));
    }

    @Test
    void aNewTransactionCommitsWhateverBecomesOfTheOuterOne() {
        abandon(transactions.begin("Outer"), () -> {
            inScope("Audit", Mode.NEW, () -> record("independent"));
            record("outer");
        });
        assertThat(delivered()).containsExactly(List.of("independent"));
    }

    @Test
    void aSuppressingScopeHidesTheTransactionUntilItCloses() {
        inScope("Outer", Mode.JOIN, () -> {
            abandon(transactions.begin("None", Mode.SUPPRESS), () -> {
                assertThatThrownBy(transactions::require).isInstanceOf(ScopeException.class);
                inScope("Own", Mode.JOIN, () -> record("own"));
            });
            record("outer");
        });
        assertThat(delivered()).containsExactly(List.of("own"), List.of("outer"));
    }

    @Test
    void aRecorderIsOfNoUseOnceItsScopeHasEnded() {
        Scope<Integer> scope = transactions.begin("Survey");
        Recorder<String> recorder = transactions.require().enlist("late");
        scope.complete();
        scope.close();
        scope.close();
        assertThatThrownBy(() -> recorder.record("late")).hasMessageContaining("already ended");
        assertThat(batches).hasSize(1);
    }

    @Test
    void theTransactionFollowsOnlyWrappedWork() {
        inScope("Survey", Mode.JOIN, () -> {
            onAnotherThread(() -> assertThat(transactions.current()).isEmpty());
            Runnable wrapped = transactions.wrap(() -> record("runnable"));
            FutureTask<TransactionId> call = new FutureTask<>(
                    transactions.wrap(() -> transactions.require().id()));
            onAnotherThread(() -> {
                wrapped.run();
                call.run();
                assertThat(transactions.current()).isEmpty();
            });
            assertThat(call)
                    .succeedsWithin(Duration.ZERO)
                    .isEqualTo(transactions.require().id());
            Executor executor = ScopeFixture::onAnotherThread;
            transactions.wrap(executor).execute(() -> record("executor"));
        });
        assertThat(delivered()).containsExactly(List.of("runnable", "executor"));
    }

    @Test
    void anotherThreadCannotCloseAScope() {
        try (Scope<Integer> scope = transactions.begin("Survey")) {
            assertThatThrownBy(() -> onAnotherThread(scope::close)).hasCauseInstanceOf(ScopeException.class);
            scope.complete();
        }
        assertThat(batches).hasSize(1);
    }
}
