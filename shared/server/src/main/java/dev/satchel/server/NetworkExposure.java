package dev.satchel.server;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.server.http.PathPrefix;
import dev.satchel.server.tls.PemFiles;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a server is exposed to the network.
 *
 * @param tls null for plain HTTP
 * @param plainBeyondLoopback whether tokens and content may cross a network unencrypted
 */
public record NetworkExposure(@Nullable PemFiles tls, boolean plainBeyondLoopback, PathPrefix prefix) {
    public static final NetworkExposure LOCAL = new NetworkExposure(null, false, PathPrefix.NONE);

    void check(String host) {
        if (tls == null && !plainBeyondLoopback && !isLoopback(host)) {
            throw ProblemCode.UNTRUSTED.exception(
                    "On %s, tokens and files would cross the network unencrypted. Give --tls-cert and --tls-key, or --allow-plain-http if a proxy adds TLS or you trust the network.",
                    host);
        }
    }

    private static boolean isLoopback(String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
        } catch (UnknownHostException e) {
            throw ProblemCode.INVALID_ADDRESS
                    .exception("The server cannot listen on %s (unknown host). Choose another.", host)
                    .causedBy(e);
        }
    }
}
