package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.owner.Invocation;
import dev.satchel.desktop.owner.Streams;
import dev.satchel.desktop.owner.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CommandRunnerTest {
    @Test
    void aClassThatWillNotLoadEndsTheCommandWithAnExitCode() {
        Services broken = new Services() {
            @Override
            public <T> T get(Class<T> type) {
                throw new NoClassDefFoundError("replaced by an update");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Invocation status = new Invocation("id", List.of("status"), Path.of(""), Map.of(), Terminal.NONE);

        OptionalInt exit = new CommandRunner(broken)
                .run(status, new Streams(OutputStream.nullOutputStream(), err), new CompletableFuture<>());

        assertThat(exit).hasValue(Exit.FAILED.code());
        assertThat(err.toString(UTF_8)).hasLineCount(1).contains("replaced by an update");
    }
}
