package dev.satchel.testkit.faults;

import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** One server with its catalog and store in one folder. */
final class DerbySite implements Site {
    private final Path data;
    private final ServerNode server;

    DerbySite(Path folder, Supplier<List<String>> javaOptions) {
        this.data = folder.resolve("server");
        this.server = ServerNode.start(data, List.of(), javaOptions);
    }

    @Override
    public URI uri() {
        return server.door().uri();
    }

    @Override
    public List<ServerNode> servers() {
        return List.of(server);
    }

    @Override
    public Path store() {
        return data.resolve("packs");
    }

    @Override
    public List<Mishap> mishaps(Saboteur saboteur) {
        List<Mishap> all = new ArrayList<>(List.of(
                saboteur.loseCommitsReply(),
                saboteur.cutServersPower(Moment.AFTER_COMMIT),
                saboteur.killServer(Moment.MID_UPLOAD)));
        all.addAll(saboteur.ofClientsAndLinks());
        all.addAll(saboteur.ofServersDisk());
        all.add(saboteur.killServer(Moment.MID_COMMIT));
        all.add(saboteur.cutServersPower(Moment.ANY));
        return all;
    }

    @Override
    public void restore(Path backup) {
        server.program().kill();
        Io.run(() -> DurableFiles.deleteTree(data));
        FileTree.at(backup).copyTo(data);
        server.program().start();
        server.program().awaitReady();
    }

    @Override
    public void close() {
        server.close();
    }
}
