package dev.satchel.testkit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.Ports;
import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.interop.Programs;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** The program of the first release, built from the git history and kept until {@code mvn clean}. */
record FirstRelease(Path launcher) {
    private static final String COMMIT = "46a83950e310cf8a7f76ed3b76eda85c958c0c54";

    /** Its server, in a process of its own. */
    record Server(ServerProbe probe, Process process) implements AutoCloseable {
        @Override
        public void close() {
            process.destroyForcibly().onExit().join();
        }
    }

    static FirstRelease build() {
        Path repository = Path.of("../..").toAbsolutePath().normalize();
        assertThat(Programs.attempt(repository, "git", "cat-file", "-e", COMMIT + "^{commit}")
                        .exit())
                .withFailMessage(
                        "This test builds the first release from commit %s, which %s does not have. Run"
                                + " 'git fetch --unshallow' there, or use a full clone.",
                        COMMIT, repository)
                .isZero();
        Path folder =
                FileTree.at(Path.of("target", "first-release").toAbsolutePath()).root();
        Path app = folder.resolve("target/app");
        if (!Files.exists(app.resolve("built"))) {
            Path sources = folder.resolve("sources.tar");
            Programs.run(repository, "git", "archive", "--output", sources, COMMIT);
            Programs.run(folder, "tar", "-xf", sources);
            Programs.run(folder, folder.resolve("satchel"), "help");
        }
        return new FirstRelease(app.resolve("satchel"));
    }

    /** Runs one command, checks its exit code, and returns what it printed. */
    String run(Path home, ServerProbe remote, int exit, Object... words) {
        Stream<Object> start = Stream.of(
                "env", "SATCHEL_HOME=" + home, "SATCHEL_REMOTE=" + remote.uri(), "SATCHEL_TOKEN=" + remote.token());
        Programs.Result result = Programs.attempt(
                home.getParent(),
                Stream.of(start, Stream.of(launcher), Stream.of(words))
                        .flatMap(part -> part)
                        .toArray());
        assertThat(result.exit())
                .as("exit of the first release's %s, which said: %s", words[0], result.output())
                .isEqualTo(exit);
        return result.output();
    }

    Server serve(Path data) {
        int port = Ports.free();
        ProcessBuilder builder = new ProcessBuilder(
                        launcher.toString(), "serve", "--data", data.toString(), "--port", "" + port)
                .redirectErrorStream(true)
                .redirectOutput(data.resolveSibling(data.getFileName() + ".log").toFile());
        builder.environment().put("SATCHEL_TOKEN", TestServer.TOKEN);
        builder.environment().put("SATCHEL_HOME", data + "-home");
        Server server = new Server(
                new ServerProbe(URI.create("http://127.0.0.1:" + port), TestServer.TOKEN), Io.get(builder::start));
        try {
            await("the first release's server")
                    .atMost(Duration.ofMinutes(2))
                    .ignoreException(UncheckedIOException.class)
                    .untilAsserted(() -> server.probe().revision());
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
        return server;
    }
}
