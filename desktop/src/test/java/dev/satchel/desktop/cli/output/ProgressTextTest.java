package dev.satchel.desktop.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.client.Progress;
import dev.satchel.desktop.cli.report.ProgressView;
import dev.satchel.desktop.owner.StandardStreams;
import dev.satchel.desktop.owner.TerminalInfo;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTextTest {
    private static final TransactionId ID = new TransactionId("id");

    @Test
    void thereIsABarForTheBatchAndOneForEachFileInFlight() {
        Progress.InFlight file = new Progress.InFlight(RemotePath.of("a/b.tif"), 100, 25);
        Progress progress =
                new Progress(ID, Progress.Phase.TRANSFERRING, 3, 1, 4 << 20, 2 << 20, 0, 1 << 20, List.of(file));

        assertThat(ProgressText.bars(progress, 80))
                .containsExactly(
                        "[######------]  50% 2.0 MiB of 4.0 MiB, 1/3 files, 1.0 MiB/s, 2 s left",
                        "[###---------]  25% b.tif");
    }

    @Test
    void anUnknownLengthHasNoPercentage() {
        Progress progress = new Progress(ID, Progress.Phase.TRANSFERRING, 1, 0, -1, 1536, 0, 512, List.of());

        assertThat(ProgressText.line(progress)).isEqualTo("1.5 KiB, 512 B/s");
    }

    @Test
    void barsAreDrawnOnATerminalAndWipedAtTheEnd() {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        CommandOutput output = new CommandOutput(
                new StandardStreams(OutputStream.nullOutputStream(), err), new TerminalInfo(80, UTF_8), () -> false);

        try (ProgressView view = new ProgressView(output)) {
            view.show(new Progress(ID, Progress.Phase.COMMITTING, 1, 1, 1, 1, 0, 0, List.of()));
            await().atMost(Duration.ofSeconds(60))
                    .until(() -> err.toString(UTF_8).contains("100% committing"));
        }

        assertThat(err.toString(UTF_8)).contains("\u001b[1A\r\u001b[J");
    }
}
