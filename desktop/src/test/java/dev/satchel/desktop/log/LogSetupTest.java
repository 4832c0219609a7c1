package dev.satchel.desktop.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class LogSetupTest {
    private static final Logger LOG = LoggerFactory.getLogger(LogSetupTest.class);

    private Path home;

    @BeforeEach
    void logToAHome(@TempDir Path folder) {
        home = folder.resolve("100% (mine)");
        LogSetup.toFolder(home);
    }

    @AfterEach
    void stopLogging() {
        LogSetup.close();
    }

    @Test
    void usersTextCannotForgeALine() throws IOException {
        LOG.info("Sent {}", "a\n2026 ERROR \u001b[2Jb");

        assertThat(linesWith("Sent"))
                .singleElement()
                .asString()
                .endsWith("INFO LogSetupTest: Sent a\\n2026 ERROR \\u001b[2Jb");
    }

    @Test
    void secretsInAddressesAndHeadersAreMasked() throws IOException {
        LOG.warn(
                "Tried davs://ann:s3cr@t@host:8/a and jdbc:postgresql://db:5432/c?password=s3cret&ssl=1",
                new IOException("Bearer s3cret"));

        assertThat(linesWith("s3c")).isEmpty();
        assertThat(linesWith("Tried"))
                .singleElement()
                .asString()
                .contains("davs://ann:***@host:8/a", "db:5432/c?password=***&ssl=1");
    }

    @Test
    void aFullFileIsRolledOver() {
        for (int i = 0; i < 7; i++) {
            LOG.info("x ".repeat(1 << 19));
        }

        assertThat(home.toFile().list()).containsExactlyInAnyOrder("satchel.log", "satchel.1.log");
    }

    private List<String> linesWith(String text) throws IOException {
        return Files.readAllLines(home.resolve("satchel.log")).stream()
                .filter(line -> line.contains(text))
                .toList();
    }
}
