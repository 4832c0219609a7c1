package dev.satchel.testkit.faults;

import dev.satchel.testkit.cluster.Nginx;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** See {@code docs/testing.md}. A run that fails keeps its folder, with the log of each process. */
@Timeout(value = 1, unit = TimeUnit.DAYS) // Each wait in a run has a bound of its own.
class FaultRunTest {
    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    @Test
    void oneServerKeepsEveryPromise() {
        Path data = folder.resolve("server");
        try (ServerNode server = ServerNode.start(data)) {
            run(6, new Site(server.door().uri(), List.of(server), data.resolve("packs"), FaultRunTest::ofOneServer));
        }
    }

    @Test
    @Tag("interop")
    void twoServersOnPostgreSqlAndS3BehindNginxKeepEveryPromise() {
        PostgreSql database = PostgreSql.shared();
        S3Proxy s3 = S3Proxy.shared();
        String catalog = database.newCatalog();
        String bucket = s3.newBucket();
        String store = "s3://" + bucket + "/satchel?endpoint=" + s3.endpoint();
        try (ServerNode one = ServerNode.start(folder.resolve("one"), catalog, store);
                ServerNode two = ServerNode.start(folder.resolve("two"), catalog, store);
                Nginx nginx = Nginx.before(List.of(one.door().uri(), two.door().uri()), folder.resolve("nginx"))) {
            run(
                    6,
                    new Site(
                            nginx.uri(),
                            List.of(one, two),
                            s3.folderOf(bucket),
                            saboteur -> ofTwoServers(saboteur, database)));
        }
    }

    private void run(int usualFaults, Site site) {
        try (FaultRun run = new FaultRun(site, folder)) {
            run.run(Integer.getInteger("faults", usualFaults));
        }
    }

    private static List<Mishap> ofOneServer(Saboteur saboteur) {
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

    private static List<Mishap> ofTwoServers(Saboteur saboteur, PostgreSql database) {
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
}
