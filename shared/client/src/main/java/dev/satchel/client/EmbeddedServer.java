package dev.satchel.client;

import java.net.URI;

/** The server behind {@link RemoteAddress#EMBEDDED}. The program that joins client and server binds it. */
public interface EmbeddedServer extends AutoCloseable {
    /** Where it listens, and a token for it. */
    record Endpoint(URI uri, Credentials credentials) {}

    /** Starts it unless it runs. */
    Endpoint start();

    /** Stops it if it runs. */
    @Override
    void close();
}
