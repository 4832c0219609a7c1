package dev.satchel.desktop.bench;

import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import dev.satchel.desktop.window.ManyFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;

/** The trials of the window, on an Xvfb of their own. */
final class WindowTrials {
    private static final int STARTS = 3;

    private WindowTrials() {}

    /** The launcher starts {@link ManyFiles} in place of the program, so that Java has the window's own options. */
    static void manyFiles(Lab lab) {
        FileTree folder = FileTree.at(lab.newFolder());
        String classPath = lab.plan().launcher().resolveSibling("satchel.jar")
                + File.pathSeparator
                + System.getProperty("java.class.path");
        folder.file(
                "arguments",
                Stream.of(
                                "-Dwindow.on-display=true",
                                "-cp",
                                classPath,
                                ManyFiles.class.getName(),
                                folder.root(),
                                lab.plan().scaled(100_000))
                        .map(word -> "\"" + word + "\"")
                        .collect(joining("\n")));
        Invocation driver = lab.launcher(lab.plan().clientOptions() + " @" + folder.resolve("arguments"));
        lab.processes()
                .run(onDisplay(lab, driver))
                .lines()
                .filter(line -> line.matches("\\w+=\\d+"))
                .map(line -> line.split("=", 2))
                .forEach(step -> lab.record(step[0], Double.parseDouble(step[1]), Readings.Unit.MILLISECONDS));
    }

    /** Until the first folder is listed, on a home that has been used. */
    static void start(Lab lab) {
        Path home = lab.once("home", folder -> {
            lab.processes().run(lab.launcher("").and("send", Transfers.small(lab, 1000), "--home", folder));
            return folder;
        });
        Path log = home.resolve("logs/satchel.log");
        Invocation satchel =
                onDisplay(lab, lab.launcher(lab.plan().clientOptions()).and("--home", home));
        for (int i = 0; i < STARTS; i++) {
            Io.run(() -> Files.deleteIfExists(log));
            long began = System.nanoTime();
            Process window = lab.processes().start(satchel, lab.newFolder().resolve("window"));
            await().atMost(Duration.ofMinutes(1))
                    .pollInterval(Duration.ofMillis(20))
                    .until(() -> Files.exists(log) && Files.readString(log).contains("The window is ready"));
            lab.record("start", (System.nanoTime() - began) / 1e9, Readings.Unit.SECONDS);
            Processes.stop(window);
        }
    }

    static Invocation onDisplay(Lab lab, Invocation invocation) {
        return invocation.with(Map.of("DISPLAY", lab.once("display", folder -> startDisplay(lab, folder))));
    }

    private static String startDisplay(Lab lab, Path folder) {
        Path number = FileTree.at(folder).resolve("number");
        lab.processes()
                .start(Invocation.of("Xvfb", "-displayfd", 1, "-screen", 0, "1280x840x24", "-nolisten", "tcp"), number);
        return ":"
                + await().atMost(Duration.ofMinutes(1))
                        .until(() -> Files.readString(number), text -> text.endsWith("\n"))
                        .strip();
    }
}
