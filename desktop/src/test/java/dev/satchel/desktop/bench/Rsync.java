package dev.satchel.desktop.bench;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Ports;
import java.nio.file.Path;

/** {@code rsync -a --fsync} to an rsync daemon. */
final class Rsync implements Sender.TwoWay {
    private final Path data;
    private final int port = Ports.free();

    Rsync(Lab lab, Path folder) {
        FileTree tree = FileTree.at(folder).folder("data");
        data = tree.resolve("data");
        // A daemon that root starts would otherwise become nobody.
        String user = System.getProperty("user.name").equals("root") ? "uid = 0\ngid = 0\n" : "";
        tree.file(
                "rsyncd.conf",
                "use chroot = no\nreverse lookup = no\n" + user + "[data]\nread only = no\npath = " + data + "\n");
        lab.processes()
                .serve(
                        Invocation.of(
                                "rsync",
                                "--daemon",
                                "--no-detach",
                                "--address=" + lab.processes().serverHost().listenAddress(),
                                "--port=" + port,
                                "--config=" + tree.resolve("rsyncd.conf"),
                                "--log-file=" + tree.resolve("log")),
                        port);
    }

    @Override
    public Invocation up(Path folder, Network network) {
        return Invocation.of("rsync", "-a", "--fsync", folder, module(network));
    }

    @Override
    public Invocation down(String name, Path into, Network network) {
        return Invocation.of("rsync", "-a", "--fsync", module(network) + name, into + "/");
    }

    @Override
    public void requireArrived(Path folder) {
        Content.requireSame(folder, data.resolve(folder.getFileName()));
    }

    private String module(Network network) {
        return "rsync://" + network.to(port) + "/data/";
    }
}
