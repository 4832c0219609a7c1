package dev.satchel.server.api;

import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.http.Route;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.jetty.server.Request;

/** Divides the connections that this server can hold among the clients that are transferring, and tells each its share. */
public final class ConnectionShares {
    /** What one request for content may hold: a chunk, and buffers. They get half of the heap. */
    private static final long BYTES_A_CONNECTION = 1 << 20;

    private static final Duration IDLE = Duration.ofSeconds(15);
    private static final int MOST_CLIENTS = 10_000;

    private final int total;
    private final Clock clock;

    /** When each client was last heard from, oldest first. */
    private final Map<String, Instant> clients = new LinkedHashMap<>();

    public ConnectionShares(int threads, long heapBytes, Clock clock) {
        // Some threads are left for the requests that carry no content.
        this.total = (int) Math.min(threads * 3L / 4, heapBytes / 2 / BYTES_A_CONNECTION);
        this.clock = clock;
    }

    /** The endpoint, with the caller's share on each of its replies. */
    Route.Endpoint advising(Route.Endpoint endpoint) {
        return exchange -> {
            String id = exchange.header(WireApi.CLIENT_HEADER);
            String client = id != null && WireApi.isId(id) ? id : Request.getRemoteAddr(exchange.request());
            exchange.setHeader(WireApi.CONNECTIONS_HEADER, shareOf(client));
            endpoint.serve(exchange);
        };
    }

    synchronized int shareOf(String client) {
        Instant now = clock.instant();
        clients.remove(client);
        Iterator<Instant> oldest = clients.values().iterator();
        while (oldest.hasNext() && (oldest.next().isBefore(now.minus(IDLE)) || clients.size() >= MOST_CLIENTS)) {
            oldest.remove();
        }
        clients.put(client, now);
        // One client never gets all, as its connections stay taken for a while if its link dies.
        return Math.max(1, Math.min(total * 2 / 3, total / clients.size()));
    }
}
