package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.cli.context.HomeServices;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.owner.ProcessInvocation;
import dev.satchel.desktop.owner.StandardStreams;
import dev.satchel.desktop.owner.TerminalInfo;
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
        HomeServices broken = new HomeServices() {
            @Override
            public <T> T get(Class<T> type) {
                throw new NoClassDefFoundError("replaced by an update");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        ProcessInvocation status =
                new ProcessInvocation("id", List.of("status"), Path.of(""), Map.of(), TerminalInfo.NONE);

        OptionalInt exit = new CommandRunner(broken)
                .run(status, new StandardStreams(OutputStream.nullOutputStream(), err), new CompletableFuture<>());

        assertThat(exit).hasValue(ExitCode.FAILED.code());
        assertThat(err.toString(UTF_8)).hasLineCount(1).contains("replaced by an update");
    }
}
