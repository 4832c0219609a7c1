package dev.satchel.client.platform;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RetryBackoffTest {
    private static final Duration LONGEST = Duration.ofHours(1);

    @Test
    void waitsGrowUpToTheLongestAndDifferBetweenClients() {
        List<Duration> waits =
                Stream.generate(() -> afterFailures(30).left()).limit(50).toList();

        assertThat(afterFailures(1).left()).isLessThan(Duration.ofSeconds(1));
        assertThat(waits).allSatisfy(wait -> assertThat(wait).isBetween(Duration.ofMinutes(29), LONGEST));
        assertThat(waits.stream().map(Duration::toMinutes).distinct()).hasSizeGreaterThan(2);
    }

    @Test
    void progressMakesTheWaitsShortAgain() {
        RetryBackoff backoff = afterFailures(30);

        backoff.reached(1, System.nanoTime());
        backoff.failed(LONGEST, null);

        assertThat(backoff.left()).isLessThan(Duration.ofSeconds(1));
    }

    @Test
    void aWaitThatTheRemoteAskedForIsNotCutShort() {
        RetryBackoff backoff = new RetryBackoff();

        backoff.failed(Duration.ofSeconds(1), Duration.ofMinutes(30));
        backoff.hurry();

        assertThat(backoff.left()).isGreaterThan(Duration.ofMinutes(29));
    }

    private static RetryBackoff afterFailures(int failures) {
        RetryBackoff backoff = new RetryBackoff();
        IntStream.range(0, failures).forEach(unused -> backoff.failed(LONGEST, null));
        return backoff;
    }
}
