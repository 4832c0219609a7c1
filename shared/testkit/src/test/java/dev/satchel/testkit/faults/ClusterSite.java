package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.cluster.Nginx;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Two servers on PostgreSQL and S3, behind nginx. */
final class ClusterSite implements Site {
    private final Path folder;
    private final PostgreSql database = PostgreSql.launch();
    private final S3Proxy s3 = S3Proxy.shared();
    private final List<ServerNode> servers;
    private final Nginx nginx;
    private volatile String bucket;

    ClusterSite(Path folder, Supplier<List<String>> javaOptions) {
        this.folder = folder;
        List<String> backEnd = newBackEnd();
        this.servers = Stream.of("one", "two")
                .map(name -> ServerNode.start(folder.resolve(name), backEnd, javaOptions))
                .toList();
        this.nginx =
                Nginx.before(servers.stream().map(server -> server.door().uri()).toList(), folder.resolve("nginx"));
    }

    @Override
    public URI uri() {
        return nginx.uri();
    }

    @Override
    public List<ServerNode> servers() {
        return servers;
    }

    @Override
    public Path store() {
        return s3.folderOf(bucket);
    }

    @Override
    public List<Mishap> mishaps(Saboteur saboteur) {
        List<Mishap> all = new ArrayList<>(List.of(
                saboteur.killServer(Moment.MID_UPLOAD),
                saboteur.killServer(Moment.MID_COMMIT),
                saboteur.at(Moment.MID_COMMIT, "PostgreSQL restarted", database::restart),
                saboteur.killServer(Moment.AFTER_COMMIT),
                saboteur.loseCommitsReply(),
                saboteur.at(Moment.MID_UPLOAD, "PostgreSQL restarted", database::restart)));
        all.addAll(saboteur.ofClientsAndLinks());
        return all;
    }

    /** Migrates a copy of the backup to an empty catalog and store, as an operator would. */
    @Override
    public void restore(Path backup) {
        servers.forEach(server -> server.program().kill());
        List<String> backEnd = newBackEnd();
        Path copy = folder.resolve("restoring");
        FileTree.at(backup).copyTo(copy);
        ServerOptions from = ServerOptions.in(copy).withSettings(Settings.of(S3Proxy.SERVER_SETTINGS));
        try (ServerData source = ServerData.open(from)) {
            ServerOptions to = from.withCatalog(backEnd.get(0)).withStore(backEnd.get(1));
            assertThat(source.migrate(to, UpkeepListener.NONE).verified().faults())
                    .as("faults in the restored data")
                    .isZero();
        }
        Io.run(() -> DurableFiles.deleteTree(copy));
        servers.forEach(server -> server.startOn(backEnd));
        servers.forEach(server -> server.program().awaitReady());
    }

    @Override
    public void close() {
        try (database;
                nginx) {
            servers.forEach(ServerNode::close);
        }
    }

    private List<String> newBackEnd() {
        bucket = s3.newBucket();
        return List.of(database.newCatalog(), "s3://" + bucket + "/satchel?endpoint=" + s3.endpoint());
    }
}
