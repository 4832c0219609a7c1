package dev.satchel.testkit.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** Runs programs by others, which {@code .ci/run} installs. A test that uses them is tagged "interop". */
public final class Programs {
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static boolean installed;

    /** The output has standard error in it. */
    public record Result(int exit, String output) {}

    private Programs() {}

    /** The output of a command that must succeed. */
    public static String run(Path folder, Object... command) {
        Result result = attempt(folder, command);
        assertThat(result.exit())
                .as("exit of %s, which said: %s", command[0], result.output())
                .isZero();
        return result.output();
    }

    public static Result attempt(Path folder, Object... command) {
        return Io.get(() -> {
            Path output = Files.createTempFile("satchel-output", ".txt");
            ProcessBuilder builder = new ProcessBuilder(
                            Stream.of(command).map(Object::toString).toList())
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile());
            builder.environment().merge("no_proxy", "127.0.0.1,localhost", (theirs, ours) -> theirs + "," + ours);
            Process process = builder.start();
            try {
                process.getOutputStream().close();
                int exit = process.onExit()
                        .orTimeout(PATIENCE.toSeconds(), SECONDS)
                        .join()
                        .exitValue();
                return new Result(exit, new String(Files.readAllBytes(output), UTF_8));
            } finally {
                process.destroyForcibly();
                Files.delete(output);
            }
        });
    }

    /** A folder with the files of {@code src/test/resources/interop}, and the npm packages that they name. */
    public static synchronized Path npmFolder() {
        Path folder = FileTree.at(Path.of("target", "interop").toAbsolutePath()).root();
        if (!installed) {
            Io.run(() -> {
                try (DirectoryStream<Path> files = Files.newDirectoryStream(Path.of("src/test/resources/interop"))) {
                    for (Path file : files) {
                        Files.copy(file, folder.resolve(file.getFileName()), REPLACE_EXISTING);
                    }
                }
            });
            run(folder, "npm", "install", "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund");
            installed = true;
        }
        return folder;
    }
}
