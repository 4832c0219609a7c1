package dev.satchel.client.platform.link;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;

/** Times TCP handshakes with a host, a few times a second. They pass the same queues as content, and ask the host for nothing. */
final class RoundTripProbe implements Runnable {
    private static final int TIMEOUT_MILLIS = 2000;
    private static final Duration PAUSE = Duration.ofMillis(150);

    private final InetSocketAddress unresolved;
    private final BooleanSupplier wanted;
    private final LongConsumer roundTrips;

    RoundTripProbe(InetSocketAddress unresolved, BooleanSupplier wanted, LongConsumer roundTrips) {
        this.unresolved = unresolved;
        this.wanted = wanted;
        this.roundTrips = roundTrips;
    }

    @Override
    public void run() {
        InetSocketAddress address = new InetSocketAddress(unresolved.getHostString(), unresolved.getPort());
        while (wanted.getAsBoolean()) {
            long began = System.nanoTime();
            try (Socket socket = new Socket()) {
                socket.connect(address, TIMEOUT_MILLIS);
                roundTrips.accept(System.nanoTime() - began);
            } catch (IOException e) {
                roundTrips.accept(TimeUnit.MILLISECONDS.toNanos(TIMEOUT_MILLIS));
            }
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
    }
}
