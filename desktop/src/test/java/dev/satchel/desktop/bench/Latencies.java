package dev.satchel.desktop.bench;

import java.nio.file.Path;
import java.util.Map;

/** The trials of commands that should answer at once. Each is so short that a run repeats it. */
final class Latencies {
    private static final int REPEATS = 3;
    private static final int BATCHES = 20;

    private Latencies() {}

    static void status(Lab lab) {
        Invocation satchel = lab.once("home", home -> {
            Invocation inHome = lab.launcher(lab.plan().clientOptions()).and("--home", home);
            lab.processes().run(inHome.and("add", Transfers.small(lab, 100)));
            return inHome;
        });
        Invocation derby = lab.once("derby", folder -> {
            lab.processes().run(BareDerby.in(folder).and("create"));
            return BareDerby.in(folder);
        });
        for (int i = 0; i < REPEATS; i++) {
            lab.time("bare Derby", derby);
            lab.time("alone", satchel.and("status"));
        }
        Process window = lab.processes()
                .start(WindowTrials.onDisplay(lab, satchel), lab.newFolder().resolve("window"));
        Processes.awaitRest(window);
        for (int i = 0; i < REPEATS; i++) {
            lab.time("with the window", satchel.and("status"));
        }
        if (!window.isAlive()) {
            throw new IllegalStateException("The window did not stay open");
        }
        Processes.stop(window);
    }

    static void million(Lab lab) {
        Map<String, SatchelTool> servers =
                Map.of("small", filled(lab, "small", 10_000), "large", filled(lab, "large", 1_000_000));
        for (int i = 0; i < REPEATS; i++) {
            for (String size : lab.inTurn("small", "large")) {
                SatchelTool server = servers.get(size);
                lab.time("ls " + size, server.as("reader", Network.LOOPBACK, "ls", "batch-0/tree/folder-0"));
                Path file = lab.content().large(lab.newFolder(), 4096);
                lab.time(
                        "send " + size,
                        server.as("sender", Network.LOOPBACK, "send", file, "--to", "batch-0/tree/folder-0"));
            }
        }
    }

    /** One tree goes to several places, since it is the number of names that matters here. */
    private static SatchelTool filled(Lab lab, String size, int files) {
        return lab.once(size, folder -> {
            SatchelTool server = new SatchelTool(lab, folder);
            int batches = Math.max(1, files / (1_000_000 / BATCHES));
            Path tree = lab.content()
                    .small(lab.newFolder().resolve("tree"), lab.plan().scaled(files / batches), 16, 64);
            for (int batch = 0; batch < batches; batch++) {
                System.err.printf("  filling the %s server: %d of %d%n", size, batch + 1, batches);
                lab.processes().run(server.as("filler", Network.LOOPBACK, "send", tree, "--to", "batch-" + batch));
            }
            return server;
        });
    }
}
