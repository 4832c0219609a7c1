package dev.satchel.server.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.protocol.SatchelException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogSnapshotTest {
    @Test
    void coversEveryTableOfBothSchemasButThoseThatEachDatabaseKeepsForItself() throws IOException {
        for (String database : List.of("derby", "postgresql")) {
            StringBuilder schema = new StringBuilder();
            for (int version = 1; version <= 2; version++) {
                try (InputStream in = CatalogSnapshot.class.getResourceAsStream(database + "-" + version + ".sql")) {
                    schema.append(new String(in.readAllBytes(), UTF_8));
                }
            }
            Stream<String> tables = Pattern.compile("CREATE TABLE (\\w+)")
                    .matcher(schema)
                    .results()
                    .map(match -> match.group(1));

            assertThat(tables.filter(table -> !List.of("upkeep", "upkeep_progress", "damaged_chunk", "file_digest")
                            .contains(table)))
                    .as(database)
                    .containsExactlyInAnyOrderElementsOf(SnapshotFormat.TABLES);
        }
    }

    @Test
    void refusesASnapshotThatIsCutOrHasAnyWrongByte(@TempDir Path data) {
        byte[] sound;
        try (Catalog catalog = DerbyCatalog.open(data.resolve("catalog"))) {
            sound = catalog.snapshot(CatalogSnapshotTest::bytesOf);
        }
        assertThat(refusalOf(sound)).isNull();

        Random random = new Random(8);
        // The first bytes of gzip's header say nothing of the content.
        for (int i = 10; i < sound.length; i++) {
            byte[] damaged = sound.clone();
            damaged[i] ^= (byte) (1 | random.nextInt(256));
            assertThat(refusalOf(damaged)).as("byte %d", i).isInstanceOf(SatchelException.class);
            assertThat(refusalOf(Arrays.copyOf(sound, i))).as("cut at %d", i).isInstanceOf(SatchelException.class);
        }
    }

    private static Throwable refusalOf(byte[] bytes) {
        return catchThrowable(() -> new CatalogSnapshot(() -> new ByteArrayInputStream(bytes)).forEachPack(pack -> {}));
    }

    private static byte[] bytesOf(CatalogTables tables) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThatCode(() -> CatalogSnapshot.write(tables, out, rows -> {})).doesNotThrowAnyException();
        return out.toByteArray();
    }
}
