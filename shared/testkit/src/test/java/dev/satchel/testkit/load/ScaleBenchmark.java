package dev.satchel.testkit.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Work in one folder of a server with 10,000 files and of one with 1,000,000, in turn, and the catalog's size. */
class ScaleBenchmark {
    private static final int FEW = 10_000;
    private static final int MANY = Integer.getInteger("files", 1_000_000);
    private static final int IN_FOLDER = 1000;
    private static final int IN_COMMIT = 10;
    private static final int ROUNDS = 200;

    private final Random random = new Random(5);

    @ParameterizedTest
    @MethodSource("dev.satchel.testkit.load.SetUp#chosen")
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void worksInOneFolder(SetUp setUp, @TempDir Path data) throws IOException, SQLException {
        ServerOptions options = setUp.in(data.resolve("large"));
        try (SatchelServer small = SatchelServer.start(setUp.in(data.resolve("small")));
                SatchelServer large = SatchelServer.start(options)) {
            ProtocolClient few = new ProtocolClient(small.uri(), TestServer.TOKEN);
            ProtocolClient many = new ProtocolClient(large.uri(), TestServer.TOKEN);
            fill(few, FEW);
            System.out.printf("%s: %,d files sent in %.0f s%n", setUp, MANY, Timings.secondsOf(() -> fill(many, MANY)));

            // Before the sweep, whose dead rows would count until the database had reused their room.
            setUp.catalogBytes(options).forEach((table, bytes) -> {
                if (bytes >= 2L * MANY) {
                    System.out.printf("  catalog, %s: %d bytes a file%n", table, bytes / MANY);
                }
            });

            compare(
                    "listing a folder",
                    few,
                    many,
                    (client, folder) -> assertThat(client.paths(folder)).hasSize(IN_FOLDER));
            compare("committing to a folder", few, many, this::commitTo);

            System.out.printf(
                    "  finding one name: %.2f s%n",
                    Timings.secondsOf(
                            () -> assertThat(many.find(nameOf(FEW - 1), 9)).hasSize(1)));
            System.out.printf(
                    "  a sweep: %.0f s%n",
                    Timings.secondsOf(() -> large.upkeep().sweep(false, UpkeepListener.NONE)));
            System.out.printf(
                    "  a snapshot: %.1f s%n",
                    Timings.secondsOf(() -> Io.run(large.upkeep().snapshot(UpkeepListener.NONE)::close)));
        }
    }

    private void compare(
            String work, ProtocolClient few, ProtocolClient many, BiConsumer<ProtocolClient, String> action) {
        Timings small = new Timings();
        Timings large = new Timings();
        for (int round = 0; round < ROUNDS; round++) {
            small.time(() -> action.accept(few, folderOf(random.nextInt(FEW))));
            large.time(() -> action.accept(many, folderOf(random.nextInt(MANY))));
        }
        System.out.printf(
                "  %s: %.1f ms with %,d files, %.1f ms with %,d: %.2fx%n",
                work,
                small.percentile(50),
                FEW,
                large.percentile(50),
                MANY,
                large.percentile(50) / small.percentile(50));
    }

    private void commitTo(ProtocolClient client, String folder) {
        WireTransaction transaction = client.begin();
        random.longs(IN_COMMIT).forEach(number -> transaction.create(folder + "/new " + number, "new " + number));
        transaction.commit();
    }

    /** Each file is one chunk that no other has. */
    private static void fill(ProtocolClient client, int files) {
        for (int first = 0; first < files; first += FEW) {
            WireTransaction transaction = client.begin();
            IntStream.range(first, first + FEW)
                    .forEach(file -> transaction.create(folderOf(file) + "/" + nameOf(file), "file " + file));
            transaction.commit();
        }
    }

    private static String folderOf(int file) {
        return "survey/day " + file / IN_FOLDER;
    }

    private static String nameOf(int file) {
        return "north-face-%07d.tif".formatted(file);
    }
}
