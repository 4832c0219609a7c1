package dev.satchel.testkit.faults;

import dev.satchel.testkit.Io;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The fault run against one server on Derby and a folder. See {@code docs/testing.md}. */
class FaultRunTest {
    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS) // Each wait within it has a bound of its own.
    void nothingIsLostHalfDoneOrDoneTwice(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) {
        Path data = folder.resolve("server");
        try (ServerNode server = ServerNode.start(data);
                FaultRun run = new FaultRun(new OneServer(server, data), folder)) {
            run.run(7);
        }
    }

    private record OneServer(ServerNode server, Path data) implements Site {
        @Override
        public URI uri() {
            return server.door().uri();
        }

        @Override
        public List<ServerNode> servers() {
            return List.of(server);
        }

        @Override
        public List<Mishap> mishaps(Saboteur saboteur) {
            List<Mishap> all = new ArrayList<>(List.of(
                    saboteur.loseCommitsReply(),
                    saboteur.cutServersPower(Moment.AFTER_COMMIT),
                    saboteur.killServer(Moment.MID_UPLOAD)));
            all.addAll(saboteur.ofClientsAndLinks());
            all.addAll(saboteur.ofServersDisk());
            all.add(saboteur.killServer(Moment.MID_COMMIT));
            all.add(saboteur.cutServersPower(Moment.ANY));
            return all;
        }

        @Override
        public long storedBytes() {
            return Io.get(() -> {
                try (Stream<Path> files = Files.walk(data.resolve("packs"))) {
                    return files.filter(file -> file.toString().endsWith(".pack"))
                            .mapToLong(file -> file.toFile().length())
                            .sum();
                }
            });
        }
    }
}
