package dev.satchel.testkit.link;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Predicate;

/**
 * A TCP relay to a port on loopback. Until told otherwise it only records. Faults that strike single requests need
 * plain HTTP; counting, shaping, cutting and stalling work for any protocol.
 *
 * <pre>{@code
 * link.once(request -> request.pathEndsWith("/commit"), Fault.loseReply());
 * link.up().after(5 << 20, link::goOffline);
 * }</pre>
 */
public final class FaultyLink implements AutoCloseable {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final ServerSocket listener = new ServerSocket(0, 512, LOOPBACK);
    private final int serverPort;
    private final Conditions conditions = new Conditions();
    private final Direction up = new Direction();
    private final Direction down = new Direction();
    private final Set<RelayedConnection> connections = ConcurrentHashMap.newKeySet();
    private final Executor threads = task -> {
        Thread thread = new Thread(task, "faulty-link");
        thread.setDaemon(true);
        thread.start();
    };
    private volatile boolean offline;

    private FaultyLink(int serverPort) throws IOException {
        this.serverPort = serverPort;
    }

    public static FaultyLink to(URI server) {
        return to(server.getPort());
    }

    public static FaultyLink to(int serverPort) {
        try {
            FaultyLink link = new FaultyLink(serverPort);
            link.threads.execute(link::accept);
            return link;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** The address to give a client in place of the server's. */
    public URI uri() {
        return URI.create("http://127.0.0.1:" + port());
    }

    /** From the client to the server. */
    public Direction up() {
        return up;
    }

    /** From the server to the client. */
    public Direction down() {
        return down;
    }

    /** Every HTTP request so far, including those that a fault struck. */
    public List<SeenRequest> requests() {
        return conditions.requests();
    }

    /** How many requests a fault has struck, so that a test can be sure that its fault happened. */
    public int faultsStruck() {
        return conditions.struck();
    }

    /** Strikes the next request that matches. */
    public void once(Predicate<SeenRequest> matches, Fault fault) {
        conditions.add(matches, fault, false);
    }

    /** Strikes every request that matches, until {@link #heal}. */
    public void always(Predicate<SeenRequest> matches, Fault fault) {
        conditions.add(matches, fault, true);
    }

    /** Answers 413 to a larger body, as a reverse proxy does, until {@link #heal}. */
    public void limitBodies(long bytes) {
        conditions.limitBodies(bytes);
    }

    /** Sets the rate at once, and the delay for new connections. */
    public void shape(Shape shape) {
        conditions.shape(shape);
    }

    /** Resets the connections that are open now. */
    public void cut() {
        connections.forEach(RelayedConnection::reset);
    }

    /** Resets every connection, old or new, until {@link #heal}. */
    public synchronized void goOffline() {
        offline = true;
        cut();
    }

    /** Keeps connections open but passes nothing on, as when a laptop sleeps, until {@link #heal}. */
    public void stall() {
        conditions.stall();
    }

    /** Ends every fault, and forgets those that have not struck. The shape stays. */
    public void heal() {
        up.clearTriggers();
        down.clearTriggers();
        conditions.clear();
        offline = false;
    }

    @Override
    public void close() {
        goOffline();
        conditions.clear();
        try {
            listener.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void accept() {
        try {
            while (true) {
                relay(listener.accept());
            }
        } catch (IOException closed) {
            cut();
        }
    }

    private synchronized void relay(Socket client) {
        try {
            if (offline) {
                throw new ConnectException("Offline");
            }
            Socket server = new Socket(LOOPBACK, serverPort);
            server.setTcpNoDelay(true);
            client.setTcpNoDelay(true);
            RelayedConnection connection = new RelayedConnection(
                    client,
                    server,
                    conditions,
                    new Wire(server, up, conditions, threads),
                    new Wire(client, down, conditions, threads));
            connections.add(connection);
            threads.execute(connection::relayRequests);
            threads.execute(() -> {
                connection.relayReplies();
                connections.remove(connection);
            });
        } catch (IOException e) {
            RelayedConnection.reset(client);
        }
    }
}
