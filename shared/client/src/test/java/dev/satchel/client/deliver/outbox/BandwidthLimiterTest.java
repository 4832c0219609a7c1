package dev.satchel.client.deliver.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.DaemonThreads;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

class BandwidthLimiterTest {
    private static final int BLOCK = 50_000;

    /** 7:59:50 in Tokyo. */
    private final ManualClock clock = new ManualClock("2026-01-04T22:59:50Z");

    private final Instant start = clock.instant();
    private final Map<String, String> values = new ConcurrentHashMap<>();
    private final AtomicInteger reads = new AtomicInteger();
    private final Settings settings = new Settings() {
        @Override
        public <T> T get(Setting<T> setting) {
            reads.incrementAndGet();
            return Settings.of(values).get(setting);
        }
    };
    private Runnable afterEachPause = () -> {};
    private final BandwidthLimiter limiter = limiter((cancellation, time) -> {
        clock.advance(time);
        afterEachPause.run();
        cancellation.check();
    });

    @Test
    void aRunningTransferFollowsTheScheduleInLocalTime() {
        values.put("outbox.bandwidth", "1000000");
        values.put("outbox.schedule", "100 kB/s from 8 to 8:01, 5 MB/s from 8:01 to 9");

        assertThat(bytesUntil(10)).isCloseTo(10_000_000, within(300_000L));
        assertThat(bytesUntil(70)).isCloseTo(6_000_000, within(300_000L));
        assertThat(bytesUntil(80)).isCloseTo(10_000_000, within(300_000L));
    }

    @Test
    void aWaitEndsWhenItsRuleDoes() {
        values.put("outbox.schedule", "1 kB/s from 7 to 8");
        limiter.take(BLOCK, Cancellation.never());
        assertThat(seconds()).isBetween(10.0, 10.2);
    }

    @Test
    void aWaitEndsWhenTheLimitIsLiftedAndLeavesNoDebt() {
        values.put("outbox.bandwidth", "1000");
        afterEachPause = values::clear;
        limiter.take(BLOCK, Cancellation.never());
        assertThat(seconds()).isEqualTo(0.2);

        afterEachPause = () -> {};
        values.put("outbox.bandwidth", "1000");
        clock.advance(Duration.ofMillis(800));
        limiter.take(1000, Cancellation.never());
        assertThat(seconds()).isBetween(1.9, 2.1);
    }

    @Test
    void theNextTransferDoesNotWaitForACancelledOne() {
        values.put("outbox.bandwidth", "1000");
        Cancellation cancellation = new Cancellation();
        afterEachPause = cancellation::cancel;
        assertThatThrownBy(() -> limiter.take(BLOCK, cancellation)).isInstanceOf(SatchelException.class);

        limiter.take(1000, Cancellation.never());
        assertThat(seconds()).isBetween(1.0, 1.2);
    }

    @Test
    void idleTimeIsNotSavedUp() {
        values.put("outbox.bandwidth", "100000");
        limiter.take(0, Cancellation.never());
        clock.advance(Duration.ofSeconds(100));
        assertThat(bytesUntil(110)).isCloseTo(1_000_000, within((long) BLOCK));
    }

    @Test
    void manyThreadsShareTheLimit() {
        values.put("outbox.bandwidth", "1000000");
        AtomicInteger waiting = new AtomicInteger();
        Semaphore wake = new Semaphore(0);
        BandwidthLimiter shared = limiter((cancellation, time) -> {
            waiting.incrementAndGet();
            wake.acquireUninterruptibly();
        });
        AtomicInteger through = new AtomicInteger();
        for (int i = 0; i < 128; i++) {
            DaemonThreads.named("taker")
                    .newThread(() -> {
                        shared.take(BLOCK, Cancellation.never());
                        through.incrementAndGet();
                    })
                    .start();
        }
        await().until(() -> waiting.get() == 128);

        clock.advance(Duration.ofSeconds(1));
        wake.release(128);
        await().until(() -> through.get() + waiting.get() == 256);
        assertThat(through.get()).isBetween(1, 20);

        values.clear();
        clock.advance(Duration.ofMillis(200));
        wake.release(128);
        await().until(() -> through.get() == 128);
    }

    @Test
    void theSettingsAreNotReadForEachBlock() {
        for (int i = 0; i < 10_000; i++) {
            limiter.take(BLOCK, Cancellation.never());
        }
        assertThat(reads).hasValue(2);
        assertThat(seconds()).isZero();
    }

    private BandwidthLimiter limiter(BiConsumer<Cancellation, Duration> pause) {
        return new BandwidthLimiter(settings, clock, () -> ZoneId.of("Asia/Tokyo"), this::nanos, pause);
    }

    private long bytesUntil(int second) {
        long bytes = 0;
        for (; seconds() < second; bytes += BLOCK) {
            limiter.take(BLOCK, Cancellation.never());
        }
        return bytes;
    }

    private long nanos() {
        return Duration.between(start, clock.instant()).toNanos();
    }

    private double seconds() {
        return nanos() / 1e9;
    }
}
