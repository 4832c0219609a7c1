package dev.satchel.client.remotes.satchel;

import com.google.common.base.Stopwatch;
import com.google.common.io.ByteStreams;
import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.http.HttpReply;
import dev.satchel.client.platform.http.RequestBody;
import dev.satchel.client.platform.link.ConnectionGate;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.platform.link.LinkFigures;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.SpeedBodies;
import dev.satchel.protocol.wire.WireApi;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Measures what one connection to a server carries, and then what as many as pay do. */
record ServerSpeedTrial(ServerCalls calls, LinkDirection direction) {
    private static final Duration ON_ONE = Duration.ofSeconds(4);
    private static final Duration ON_MANY = Duration.ofSeconds(15);
    private static final long MOST_BYTES = 128 << 20;
    private static final int SLICE_BYTES = 32 << 10;

    /** Empty if the server is too old to have the route. */
    Optional<LinkFigures> run(Cancellation cancellation) {
        try {
            Duration roundTrip = Collections.min(
                    Stream.generate(() -> roundTrip(cancellation)).limit(4).toList());
            double one = onOne(roundTrip, cancellation);
            return Optional.of(onMany(roundTrip, one, cancellation));
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.NOT_FOUND) {
                throw e;
            }
            return Optional.empty();
        }
    }

    private Duration roundTrip(Cancellation cancellation) {
        Stopwatch watch = Stopwatch.createStarted();
        exchange(request(0), cancellation);
        return watch.elapsed();
    }

    /** Each request is larger than the last, and only the last counts, as a connection starts slowly. */
    private double onOne(Duration roundTrip, Cancellation cancellation) {
        Stopwatch all = Stopwatch.createStarted();
        int bytes = SLICE_BYTES;
        while (true) {
            Stopwatch one = Stopwatch.createStarted();
            exchange(request(bytes), cancellation);
            long nanos = one.elapsed().toNanos();
            if (bytes >= largest() || all.elapsed().compareTo(ON_ONE) > 0) {
                return bytes * 1e9 / Math.max(nanos / 2, nanos - roundTrip.toNanos());
            }
            bytes = Math.min(2 * bytes, largest());
        }
    }

    private LinkFigures onMany(Duration roundTrip, double one, Cancellation cancellation) {
        ConnectionGate gate = calls.gate(direction);
        long began = System.nanoTime();
        AtomicLong moved = new AtomicLong();
        AtomicReference<@Nullable LinkFigures> best = new AtomicReference<>();
        Iterator<Integer> sizes = Stream.generate(() -> Math.min(gate.requestBytes(), largest()))
                .takeWhile(size -> System.nanoTime() - began < ON_MANY.toNanos() && moved.addAndGet(size) < MOST_BYTES)
                .iterator();
        AtomicLong arrived = new AtomicLong();
        try (TaskGroup tasks = new TaskGroup("speed", cancellation)) {
            tasks.lead(() -> tasks.<Integer>forEach(sizes, gate::connections, size -> {
                exchange(request(size).carrying(direction), tasks.cancellation());
                arrived.addAndGet(size);
                gate.figuresSince(began)
                        .ifPresent(now -> best.updateAndGet(
                                before -> before == null || now.rate() > 0.9 * before.rate() ? now : before));
            }));
        }
        LinkFigures tuned = best.get();
        return tuned != null
                ? new LinkFigures(roundTrip, one, tuned.connections(), tuned.rate(), tuned.limit())
                : new LinkFigures(
                        roundTrip,
                        one,
                        gate.connections(),
                        arrived.get() * 1e9 / (System.nanoTime() - began),
                        LinkFigures.Limit.UNKNOWN);
    }

    private int largest() {
        return direction == LinkDirection.UP ? ServerLink.MODEST_BYTES : WireApi.MAX_SPEED_BYTES;
    }

    private HttpCall request(int bytes) {
        if (direction == LinkDirection.DOWN) {
            return calls.request("GET", WireApi.SPEED + "?bytes=" + bytes);
        }
        return calls.post(
                WireApi.SPEED, new RequestBody(WireApi.BINARY_TYPE, bytes, out -> SpeedBodies.write(bytes, out)));
    }

    private void exchange(HttpCall request, Cancellation cancellation) {
        try (HttpReply reply = calls.open(request, cancellation)) {
            ByteStreams.exhaust(reply.body());
        } catch (IOException e) {
            throw ServerCalls.garbled(e);
        }
    }
}
