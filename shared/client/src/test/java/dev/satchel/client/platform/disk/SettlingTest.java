package dev.satchel.client.platform.disk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.SourceFile;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettlingTest {
    @ParameterizedTest
    @CsvSource({"90000, true", "99000, false", "130000, false", "161000, false", "170000, true", "130007, true"})
    void aCoarseTimeFromAroundTheDeliveryIsNotTrusted(long modifiedMillis, boolean trusted) {
        SourceFile file = new SourceFile(Path.of("a"), 1, modifiedMillis, false, 1);

        assertThat(SourceFiles.hasSettled(file, Instant.ofEpochSecond(100), Instant.ofEpochSecond(160)))
                .isEqualTo(trusted);
    }
}
