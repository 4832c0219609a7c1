package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import dev.satchel.desktop.window.session.Drops;
import dev.satchel.protocol.RemotePath;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Measures the window, and fails where it misses a target. It runs only when asked for by name. */
class WindowBenchmark {
    private static final int FILES = Integer.getInteger("window.files", 100_000);
    private static final Duration LONGEST_HOLD = Duration.ofMillis(100);
    private static final Duration LONGEST_START = Duration.ofSeconds(3);

    @TempDir
    Path temp;

    private final Map<String, Duration> holds = new LinkedHashMap<>();

    @Test
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    void staysResponsiveWithManyFiles() {
        FileTree photos = FileTree.at(temp.resolve("photos"));
        IntStream.range(0, FILES).forEach(i -> photos.randomFile("IMG_" + i + ".dng", 200, i));
        String count = String.format("%,d", FILES);
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"))) {
            window.sees("Connected").sees("Nothing here yet");
            Drops drops = window.part(Drops.class);
            try (Heartbeat heart = new Heartbeat()) {
                step("drop", heart, () -> {
                    Fx.run(() -> drops.add(List.of(photos.root()), RemotePath.ROOT));
                    window.sees(count + " changes");
                });
                step(
                        "open the folder",
                        heart,
                        () -> window.doubleClick("#files-table > photos").sees("IMG_2.dng"));
                step("scroll the table", heart, () -> scroll(window, "#files-table"));
                step("sort", heart, () -> window.click("Name").click("Name").seesNo("IMG_" + (FILES - 1) + ".dng"));
                step(
                        "scroll the changes",
                        heart,
                        () -> scroll(window.click("#gathering-unfold").sees("200 B, in photos"), "#gathering-list"));
                step(
                        "select all",
                        heart,
                        () -> window.click("#page-outbox")
                                .click("#page-files")
                                .press(KeyCode.SHORTCUT, KeyCode.A)
                                .sees(count + " of " + count));
                step("commit", heart, () -> window.click("#gathering-commit").sees("as revision 1"));
                step(
                        "scroll what arrived",
                        heart,
                        () -> scroll(window.click("#page-files").seesNo("Added"), "#files-table"));
            }
        }
        assertThat(holds).allSatisfy((step, hold) -> assertThat(hold).as(step).isLessThanOrEqualTo(LONGEST_HOLD));
    }

    /** Times the launcher, on a display and a home that has been used, until the first folder is listed. */
    @Test
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    void isUsableSoonAfterAStart() throws Exception {
        Path files =
                FileTree.at(temp.resolve("files")).randomFiles(1000, 10_000, 1).root();
        assertThat(launch("send", files.toString()).waitFor()).isZero();
        List<Duration> starts = new ArrayList<>();
        for (int run = 1; run <= 5; run++) {
            long began = System.nanoTime();
            Process program = launch();
            try {
                int wanted = run;
                await().atMost(Duration.ofMinutes(1))
                        .pollInterval(Duration.ofMillis(20))
                        .until(() -> timesReady() == wanted);
                starts.add(Duration.ofNanos(System.nanoTime() - began));
            } finally {
                program.destroy();
                program.waitFor();
            }
        }
        System.out.println(
                "starts, in ms: " + starts.stream().map(Duration::toMillis).toList());
        assertThat(starts.stream().sorted().toList().get(2))
                .as("the median start")
                .isLessThanOrEqualTo(LONGEST_START);
    }

    private Process launch(String... arguments) throws IOException {
        ProcessBuilder launcher = new ProcessBuilder(Lists.asList("../satchel", arguments))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        launcher.environment().put("SATCHEL_HOME", temp.resolve("home").toString());
        return launcher.start();
    }

    private long timesReady() throws IOException {
        Path log = temp.resolve("home/logs/satchel.log");
        return Files.exists(log)
                ? Files.readAllLines(log).stream()
                        .filter(line -> line.contains("The window is ready"))
                        .count()
                : 0;
    }

    private void step(String name, Heartbeat heart, Runnable work) {
        long began = System.nanoTime();
        work.run();
        Heartbeat.Longest longest = heart.take();
        holds.put(name, longest.held());
        System.out.printf(
                "%-20s took %5.1f s; longest hold %4d ms, longest work %4d ms%n",
                name,
                (System.nanoTime() - began) / 1e9,
                longest.held().toMillis(),
                longest.working().toMillis());
    }

    /** From top to bottom in 200 frames, as by dragging the scroll bar. */
    private static void scroll(RunningWindow window, String list) {
        Scene scene = window.stage().getScene();
        VirtualFlow<?> flow = (VirtualFlow<?>) Fx.get(() -> scene.lookup(list).lookup(".virtual-flow"));
        for (int frame = 1; frame <= 200; frame++) {
            double position = frame / 200.0;
            CompletableFuture<Boolean> drawn = new CompletableFuture<>();
            Runnable listener = () -> drawn.complete(true);
            Fx.run(() -> {
                scene.addPostLayoutPulseListener(listener);
                flow.setPosition(position);
                Platform.requestNextPulse();
            });
            drawn.join();
            Fx.run(() -> scene.removePostLayoutPulseListener(listener));
        }
        assertThat(Fx.get(() -> flow.getLastVisibleCell().getIndex())).isGreaterThanOrEqualTo(FILES - 2);
    }
}
