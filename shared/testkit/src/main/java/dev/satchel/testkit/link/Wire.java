package dev.satchel.testkit.link;

import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/** One direction of one connection: it passes bytes to a socket at the link's rate, and after its delay. */
final class Wire {
    private static final byte[] END = {};

    private final Socket destination;
    private final Direction direction;
    private final Conditions conditions;
    private final Shape shape;
    private final BlockingQueue<Packet> underWay = new LinkedBlockingQueue<>();
    private final Semaphore window;
    private final CompletableFuture<Boolean> drained = new CompletableFuture<>();

    private record Packet(byte[] bytes, long due) {}

    Wire(Socket destination, Direction direction, Conditions conditions, Executor threads) {
        this.destination = destination;
        this.direction = direction;
        this.conditions = conditions;
        this.shape = conditions.shape();
        this.window = new Semaphore(shape.window());
        if (!shape.delay().isZero()) {
            threads.execute(this::deliver);
        }
    }

    void send(byte[] bytes) throws IOException {
        send(bytes, bytes.length);
    }

    void send(byte[] buffer, int length) throws IOException {
        conditions.awaitFlow(destination);
        direction.count(buffer, length);
        long rate = conditions.shape().bytesPerSecond();
        if (rate > 0) {
            waitUntil(direction.book(length, rate));
        }
        if (shape.delay().isZero()) {
            destination.getOutputStream().write(buffer, 0, length);
        } else if (drained.isDone()) {
            throw new SocketException("The connection is closed");
        } else if (length > 0) {
            window.acquireUninterruptibly(Math.min(length, shape.window()));
            underWay.add(new Packet(
                    Arrays.copyOf(buffer, length),
                    System.nanoTime() + shape.delay().toNanos()));
        }
    }

    /** Returns once all that was sent has been delivered or lost. */
    void drain() {
        if (!shape.delay().isZero()) {
            underWay.add(new Packet(END, 0));
            drained.join();
        }
    }

    private void deliver() {
        try {
            for (Packet packet = underWay.take(); packet.bytes().length > 0; packet = underWay.take()) {
                waitUntil(packet.due());
                destination.getOutputStream().write(packet.bytes());
                window.release(Math.min(packet.bytes().length, shape.window()));
            }
        } catch (IOException | InterruptedException e) {
            window.release(shape.window());
        } finally {
            drained.complete(true);
        }
    }

    private static void waitUntil(long nanoTime) {
        for (long left = nanoTime - System.nanoTime(); left > 0; left = nanoTime - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
