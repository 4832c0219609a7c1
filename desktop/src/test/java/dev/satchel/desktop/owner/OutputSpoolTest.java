package dev.satchel.desktop.owner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.SatchelException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputSpoolTest {
    @Test
    void outputThatCouldNotBeKeptIsAFailureAndNoneOfItIsPrinted(@TempDir Path folder) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (OutputSpool spool = new OutputSpool(folder.resolve("missing"))) {
            new PrintStream(spool, true, UTF_8).print("x".repeat(2 << 20));

            assertThatThrownBy(() -> spool.deliverTo(out))
                    .isInstanceOf(SatchelException.class)
                    .hasMessageContaining("missing");
        }
        assertThat(out.size()).isZero();
    }
}
