package dev.satchel.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/** Ports for servers that must come back at the same address. */
public final class Ports {
    private static final int FIRST = 20_000;
    private static final int FIRST_EPHEMERAL = 32_768;

    private Ports() {}

    /** A free port that the system will not lend to an outgoing connection while its server is down. */
    public static int free() {
        while (true) {
            int port = ThreadLocalRandom.current().nextInt(FIRST, FIRST_EPHEMERAL);
            try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return probe.getLocalPort();
            } catch (BindException taken) {
                // Draw again.
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
