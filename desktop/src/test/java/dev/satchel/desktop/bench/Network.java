package dev.satchel.desktop.bench;

import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.link.Shape;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The way to the servers: straight over loopback, or through relays that count and may shape. */
final class Network implements AutoCloseable {
    static final Network LOOPBACK = new Network(null);

    private final Shape shape;
    private final Map<Integer, FaultyLink> relays = new ConcurrentHashMap<>();

    Network(Shape shape) {
        this.shape = shape;
    }

    /** The host and port that lead to a server. */
    String to(int port) {
        return "127.0.0.1:" + (shape == null ? port : relay(port).port());
    }

    FaultyLink relay(int port) {
        return relays.computeIfAbsent(port, same -> {
            FaultyLink link = FaultyLink.to(port);
            link.shape(shape);
            return link;
        });
    }

    /** All that has passed so far, both ways. */
    long bytes() {
        return relays.values().stream()
                .mapToLong(link -> link.up().bytes() + link.down().bytes())
                .sum();
    }

    @Override
    public void close() {
        relays.values().forEach(FaultyLink::close);
    }
}
