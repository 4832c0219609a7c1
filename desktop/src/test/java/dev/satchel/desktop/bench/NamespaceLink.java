package dev.satchel.desktop.bench;

import dev.satchel.testkit.Io;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** A link with real TCP and packet loss, between two network namespaces. {@code link.sh} makes and removes them. */
final class NamespaceLink implements AutoCloseable {
    /** The way from {@link #client} to a server at the other end. */
    static final Network ACROSS = Network.direct("192.0.2.2");

    private static final String CLIENT_ADDRESS = "192.0.2.1";
    private static final int SEED = 1;

    private final String name = "satchel-" + UUID.randomUUID();
    private final Host client = new Host(name + "-client");
    private final Host server = new Host(name + "-server");
    private final Process script;

    /** Returns once it carries packets. */
    NamespaceLink(LinkProfile profile, Path folder) {
        Stream.of("link.sh", "link.c").forEach(resource -> unpack(resource, folder));
        Path log = folder.resolve("log");
        Invocation invocation = Invocation.of("sh", folder.resolve("link.sh"))
                .and(client.namespace(), CLIENT_ADDRESS, server.namespace(), ACROSS.address())
                .and(profile.megabits() * 1e6, profile.roundTripMillis(), profile.lossPercent(), SEED);
        script = Io.get(() -> new ProcessBuilder(invocation.words())
                .redirectError(log.toFile())
                .start());
        if (!"ready".equals(Io.get(() -> script.inputReader().readLine()))) {
            close();
            throw new IllegalStateException("The link could not be made: " + Io.get(() -> Files.readString(log)));
        }
    }

    /** Why no link can be made here, if that is so. */
    static Optional<String> obstacle() {
        List<String> missing = new ArrayList<>();
        if (!System.getProperty("user.name").equals("root")) {
            missing.add("root");
        }
        Stream.of("ip", "ss", "cc").filter(program -> !isOnPath(program)).forEach(missing::add);
        if (!Files.exists(Path.of("/dev/net/tun"))) {
            missing.add("/dev/net/tun");
        }
        return missing.isEmpty()
                ? Optional.empty()
                : Optional.of("its link needs root, iproute2 and cc (missing: " + String.join(", ", missing) + ")");
    }

    Host client() {
        return client;
    }

    Host server() {
        return server;
    }

    /** Returns once the namespaces are gone. */
    @Override
    public void close() {
        Io.run(() -> script.getOutputStream().close());
        script.onExit().join();
    }

    private static void unpack(String resource, Path folder) {
        Io.run(() -> {
            try (InputStream in = NamespaceLink.class.getResourceAsStream(resource)) {
                Files.copy(in, Files.createDirectories(folder).resolve(resource));
            }
        });
    }

    private static boolean isOnPath(String program) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
