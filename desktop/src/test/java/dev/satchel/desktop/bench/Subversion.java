package dev.satchel.desktop.bench;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Ports;
import java.nio.file.Path;

/** {@code svn import} to {@code svnserve}. */
final class Subversion implements Sender {
    private final Lab lab;
    private final Path folder;
    private final int port = Ports.free();

    Subversion(Lab lab, Path folder) {
        this.lab = lab;
        this.folder = FileTree.at(folder).root();
        Path repository = folder.resolve("repository");
        lab.processes().run(Invocation.of("svnadmin", "create", repository));
        FileTree.at(repository).file("conf/svnserve.conf", "[general]\nanon-access = write\n");
        lab.processes()
                .serve(
                        Invocation.of(
                                "svnserve",
                                "-d",
                                "--foreground",
                                "--listen-host",
                                "127.0.0.1",
                                "--listen-port",
                                port,
                                "-r",
                                repository),
                        port);
    }

    @Override
    public Invocation up(Path source, Network network) {
        return svn("import", "-q", "-m", "Benchmark", source, url(source, network));
    }

    @Override
    public void requireArrived(Path source) {
        long files = lab.processes()
                .run(svn("ls", "-R", url(source, Network.LOOPBACK)))
                .lines()
                .filter(line -> !line.endsWith("/"))
                .count();
        if (files != Content.Tally.of(source).files()) {
            throw new IllegalStateException("Subversion does not list all of " + source);
        }
    }

    private Invocation svn(Object... arguments) {
        return Invocation.of("svn", "--non-interactive", "--config-dir", folder.resolve("config"))
                .and(arguments);
    }

    private String url(Path source, Network network) {
        return "svn://" + network.to(port) + "/" + source.getFileName();
    }
}
