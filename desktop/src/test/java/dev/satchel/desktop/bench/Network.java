package dev.satchel.desktop.bench;

import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.link.Shape;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The way to the servers: straight to an address, or through relays that count and may shape. */
final class Network implements AutoCloseable {
    static final Network LOOPBACK = direct("127.0.0.1");

    private final String address;
    private final Shape shape;
    private final Map<Integer, FaultyLink> relays = new ConcurrentHashMap<>();

    Network(Shape shape) {
        this("127.0.0.1", shape);
    }

    private Network(String address, Shape shape) {
        this.address = address;
        this.shape = shape;
    }

    static Network direct(String address) {
        return new Network(address, null);
    }

    String address() {
        return address;
    }

    /** The host and port that lead to a server. */
    String to(int port) {
        return address + ":" + (shape == null ? port : relay(port).port());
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
