package dev.satchel.client.platform.link;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * A link on a simulated clock. Each connection carries at most what loss and delay allow it, which varies from request to
 * request, and all share the link's rate. A full link has a queue of one round trip.
 */
final class LinkModel {
    private static final long TICK = 10_000_000;
    private static final int REQUEST_BYTES = 256 << 10;

    final ConnectionTuner tuner = new ConnectionTuner();
    private final Random random;
    private final List<Request> requests = new ArrayList<>();
    private double rate;
    private double connectionRate;
    private long roundTrip;
    private int mostAdmitted = Integer.MAX_VALUE;
    private long now;

    record Stretch(double megabits, int medianConnections, int mostConnections, int refusals) {}

    private static final class Request {
        long began;
        double left = REQUEST_BYTES;
        double luck;
    }

    LinkModel(long seed) {
        random = new Random(seed);
        tuner.setCeiling(128);
    }

    LinkModel shaped(double megabits, double megabitsAConnection, int roundTripMillis) {
        rate = megabits * 1e6 / 8;
        connectionRate = megabitsAConnection * 1e6 / 8;
        roundTrip = roundTripMillis * 1_000_000L;
        tuner.roundTrip(roundTrip, now);
        return this;
    }

    LinkModel behindProxyThatAdmits(int connections) {
        mostAdmitted = connections;
        return this;
    }

    Stretch run(int seconds) {
        List<Integer> counts = new ArrayList<>();
        double carried = 0;
        int refusals = 0;
        for (long end = now + seconds * 1_000_000_000L; now < end; now += TICK) {
            refusals += begin();
            carried += carry();
            counts.add(requests.size());
        }
        Collections.sort(counts);
        return new Stretch(
                carried * 8 / 1e6 / seconds, counts.get(counts.size() / 2), Collections.max(counts), refusals);
    }

    private int begin() {
        while (requests.size() < tuner.connections()) {
            if (requests.size() >= mostAdmitted) {
                tuner.refused(requests.size(), now);
                return 1;
            }
            Request request = new Request();
            request.began = now;
            request.luck = 0.5 + random.nextDouble();
            requests.add(request);
            tuner.requestBegan(now);
        }
        return 0;
    }

    private double carry() {
        double wanted = requests.stream()
                .mapToDouble(request -> request.luck * connectionRate)
                .sum();
        double share = Math.min(1, rate / wanted);
        if (random.nextInt(50) == 0) {
            tuner.roundTrip((long) (roundTrip * (1 + random.nextDouble() * (share < 1 ? 1 : 0.1))), now);
        }
        for (Request request : List.copyOf(requests)) {
            request.left -= request.luck * connectionRate * share * TICK / 1e9;
            if (request.left <= 0) {
                tuner.carried(request.began, now, REQUEST_BYTES);
                tuner.requestEnded(now);
                requests.remove(request);
            }
        }
        return wanted * share * TICK / 1e9;
    }
}
