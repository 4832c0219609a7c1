package dev.satchel.testkit.faults;

import static org.junit.jupiter.api.Assertions.assertAll;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.process.ClassArchive;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** See {@code docs/testing.md}. A run that fails keeps its folder, with the log of each process. */
@Timeout(value = 1, unit = TimeUnit.DAYS) // Each wait in a run has a bound of its own.
class FaultRunTest {
    private static final int FAULTS = Integer.getInteger("faults", 0);
    /** In a shorter run, making an archive of classes costs more than it saves. */
    private static final int FAULTS_WORTH_AN_ARCHIVE = 50;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @Test
    void oneServerKeepsEveryPromise() {
        runEachSeed(DerbySite::new);
    }

    @Test
    @Tag("interop")
    void twoServersOnPostgreSqlAndS3BehindNginxKeepEveryPromise() {
        runEachSeed(ClusterSite::new);
    }

    /** The seeds run side by side, as one alone often waits. */
    private void runEachSeed(BiFunction<Path, Supplier<List<String>>, Site> sites) {
        ClassArchive archive = FAULTS < FAULTS_WORTH_AN_ARCHIVE ? null : new ClassArchive(folder.resolve("classes"));
        List<CompletableFuture<Void>> runs = Stream.of(
                        System.getProperty("seed", "1").split(","))
                .map(seed -> CompletableFuture.runAsync(
                        () -> run(Long.parseLong(seed), sites, archive), task -> new Thread(task).start()))
                .toList();
        assertAll(runs.stream().map(run -> run::join));
    }

    private void run(long seed, BiFunction<Path, Supplier<List<String>>, Site> sites, ClassArchive archive) {
        Path own = FileTree.at(folder.resolve("seed-" + seed)).root();
        Supplier<List<String>> javaOptions = archive == null ? List::of : archive::javaOptions;
        try (Site site = sites.apply(own, javaOptions);
                FaultRun run = new FaultRun(site, own, seed, javaOptions)) {
            run.run(FAULTS, archive == null ? () -> {} : archive::dump);
        } catch (AssertionError | RuntimeException e) {
            AssertionError failure =
                    new AssertionError("Seed " + seed + " failed in " + own + ": " + e.getMessage(), e);
            // The other seeds may run for long.
            System.out.println(failure.getMessage());
            throw failure;
        }
    }
}
