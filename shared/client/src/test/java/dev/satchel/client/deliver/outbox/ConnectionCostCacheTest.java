package dev.satchel.client.deliver.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.deliver.outbox.ConnectionCostCache.Answer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionCostCacheTest {
    private final ManualClock clock = new ManualClock("2026-01-05T12:00:00Z");
    private final Deque<Runnable> questions = new ArrayDeque<>();

    @ParameterizedTest
    @ValueSource(ints = {30, -3600})
    void theSystemIsAskedOnceUntilItsAnswerIsOld(int seconds) {
        ConnectionCostCache cache = new ConnectionCostCache(() -> true, clock, questions::add);
        assertThat(cache.get()).isEqualTo(Answer.PENDING);
        assertThat(cache.get()).isEqualTo(Answer.PENDING);
        questions.remove().run();
        clock.advance(Duration.ofSeconds(29));
        assertThat(cache.get()).isEqualTo(Answer.METERED);
        assertThat(questions).isEmpty();

        clock.advance(Duration.ofSeconds(seconds - 29));
        assertThat(cache.get()).isEqualTo(Answer.PENDING);
        assertThat(questions).hasSize(1);
    }

    @Test
    void aFailureCountsAsNotMetered() {
        ConnectionCost broken = () -> {
            throw new IllegalStateException("No answer");
        };
        assertThat(new ConnectionCostCache(broken, clock, Runnable::run).get()).isEqualTo(Answer.UNMETERED);
    }
}
