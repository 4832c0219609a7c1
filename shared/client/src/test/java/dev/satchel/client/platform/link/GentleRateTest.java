package dev.satchel.client.platform.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GentleRateTest {
    private static final long MILLI = 1_000_000;

    /** A link with a long queue, on a simulated clock. A call takes half of it for the second minute. */
    @ParameterizedTest
    @ValueSource(ints = {125_000, 1_250_000, 12_500_000})
    void itUsesAFreeLinkAndKeepsTheQueueShortBesideACall(int bytesPerSecond) {
        GentleRate rate = new GentleRate(0);
        List<Double> delaysInTheCall = new ArrayList<>();
        double queued = 0;
        double sentAlone = 0;
        for (long now = 0; now < 120_000 * MILLI; now += 200 * MILLI) {
            boolean calling = now >= 60_000 * MILLI;
            int sent = (int) (rate.bytesPerSecond() / 5);
            rate.delayFor(sent, now);
            queued = Math.max(0, queued + sent - bytesPerSecond / (calling ? 10.0 : 5.0));
            double delayMillis = queued * 1000 / bytesPerSecond;
            rate.roundTrip((long) ((40 + delayMillis) * MILLI), now + 200 * MILLI);
            if (calling) {
                delaysInTheCall.add(delayMillis);
            } else {
                sentAlone += sent;
            }
        }
        Collections.sort(delaysInTheCall);

        assertThat(sentAlone / 60).isGreaterThan(0.6 * bytesPerSecond);
        assertThat(delaysInTheCall.get(delaysInTheCall.size() * 9 / 10)).isLessThan(40);
    }
}
