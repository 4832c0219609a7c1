package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.cli.server.DataOptions;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.cluster.PostgreSql;
import dev.satchel.testkit.cluster.S3Proxy;
import dev.satchel.testkit.protocol.ProtocolClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerCommandsTest {
    private static TestServer server;
    private static Shell shell;

    @BeforeAll
    static void start(@TempDir Path folder) {
        server = TestServer.startIn(folder.resolve("server"));
        shell = new Shell(folder);
    }

    @AfterAll
    static void stop() {
        shell.close();
        server.close();
    }

    @BeforeEach
    void signIn() {
        shell.reset();
        shell.environment.putAll(Map.of("SATCHEL_REMOTE", server.uri().toString(), "SATCHEL_TOKEN", TestServer.TOKEN));
    }

    @Test
    void aTokenWorksInItsRoleUntilItIsRevoked() {
        String token = shell.ok("token", "add", "Zoë", "--read-only").out().strip();
        assertThat(shell.ok("token", "list", "--json").list("tokens"))
                .anyMatch(user ->
                        user.get("name").equals("Zoë") && user.get("role").equals("read-only"));
        shell.run("token", "add", "Zoë").assertFails(1, "already");

        shell.environment.put("SATCHEL_TOKEN", token);
        shell.ok("ls");
        shell.run("token", "list").assertFails(1, "read-only", "admin");
        shell.run("server", "sweep").assertFails(1, "read-only", "admin");
        shell.run("server", "backup", "forbidden").assertFails(1, "read-only", "admin");

        signIn();
        shell.ok("token", "revoke", "Zoë");
        shell.environment.put("SATCHEL_TOKEN", token);
        shell.run("ls").assertFails(4, "token");
    }

    @Test
    void anAdminAbortsAnUploadAndSweepsItsBytes() {
        new ProtocolClient(server.uri(), TestServer.TOKEN)
                .newUser("ann", TokenRole.WRITE)
                .begin("stuck-1")
                .create("a", "x".repeat(5000))
                .stage();

        assertThat(shell.ok("server", "uploads").out()).contains("stuck-1", "4.9 KiB", "ann");
        shell.run("server", "abort", "").assertFails(1, "No unfinished upload");
        shell.ok("server", "abort", "stuck");

        assertThat(shell.ok("server", "uploads", "--json").list("uploads")).isEmpty();
        assertThat((long) shell.ok("server", "sweep", "--now", "--json").json().get("bytesDeleted"))
                .isGreaterThan(5000);
    }

    @Test
    void aBackupOfARunningServerCanBeVerifiedOnItsOwnAndShowsItsDamage() throws IOException {
        server.rival().file("kept.txt", "kept").commit();
        assertThat(shell.ok("server", "verify").out()).contains("all is sound");

        shell.ok("server", "backup", "backup");
        shell.run("server", "backup", server.data().toString()).assertFails(1, "neither empty nor");
        shell.run("server", "backup", "./backup", "--data", "backup").assertFails(2, "onto itself");
        shell.run("server", "verify", "--data", "typo").assertFails(1, "holds no server's catalog");
        assertThat(shell.ok("server", "verify", "--data", "backup").out()).contains("1 file version", "all is sound");

        try (Stream<Path> files = Files.walk(shell.files.root().resolve("backup/packs"))) {
            Files.delete(files.filter(file -> file.toString().endsWith(".pack"))
                    .findFirst()
                    .orElseThrow());
        }
        Shell.Result damaged = shell.run("server", "verify", "--data", "backup");
        assertThat(damaged.exit()).isEqualTo(1);
        assertThat(damaged.err()).contains("'kept.txt'");
    }

    @Test
    void sendingAnUnchangedFileAgainMendsItsDamagedCopy(@TempDir Path data, @TempDir Path source) throws IOException {
        Path thesis = Files.writeString(source.resolve("thesis.txt"), "the only thesis");
        Files.setLastModifiedTime(thesis, FileTime.fromMillis(1_000_000));
        try (TestServer own = TestServer.startIn(data)) {
            shell.environment.put("SATCHEL_REMOTE", own.uri().toString());
            shell.ok("send", thesis.toString());
            try (Stream<Path> files = Files.walk(data.resolve("packs"))) {
                Files.writeString(
                        files.filter(file -> file.toString().endsWith(".pack"))
                                .findFirst()
                                .orElseThrow(),
                        "rotten");
            }
            assertThat(shell.run("server", "verify", "--repair").exit()).isEqualTo(1);

            shell.ok("send", thesis.toString());

            own.assertThat().hasFile("thesis.txt", "the only thesis");
            Files.writeString(data.resolve("packs/satchel-step"), "rotten");
            shell.run("server", "sweep").assertFails(1, "satchel-step", "server adopt");
            own.stop();
            assertThat(shell.ok("server", "adopt", "--data", data.toString()).out())
                    .contains("belongs to this catalog");
            shell.ok("server", "sweep", "--data", data.toString());
        }
    }

    @Test
    @Tag("interop")
    void restoringABackupListsItsTokensAndLeavesItABackup(@TempDir Path backup) throws IOException {
        shell.ok("token", "add", "leaver");
        shell.ok("server", "backup", backup.toString());
        shell.ok("token", "revoke", "leaver");
        Files.write(
                backup.resolve(SettingsFile.NAME),
                S3Proxy.SERVER_SETTINGS.entrySet().stream()
                        .map(Object::toString)
                        .toList());

        assertThat(shell.ok(
                                "server",
                                "migrate",
                                "--data",
                                backup.toString(),
                                "--catalog",
                                PostgreSql.shared().newCatalog(),
                                "--store",
                                S3Proxy.shared().newAddress())
                        .out())
                .contains("leaver", "revoked after");
        shell.ok("server", "backup", backup.toString());
    }

    @Test
    @Tag("interop")
    void migratesHistoryAndTokensAndThenRefusesHalfOfTheNewSetUp(@TempDir Path data) throws IOException {
        String token;
        try (SatchelServer old = SatchelServer.start(ServerOptions.in(data))) {
            token = old.newAdminToken().orElseThrow();
            ProtocolClient client = new ProtocolClient(old.uri(), token);
            client.begin().create("f/a", "first").commit();
            client.begin().replace("f/a", "second").commit();
        }
        Files.write(
                data.resolve(SettingsFile.NAME),
                S3Proxy.SERVER_SETTINGS.entrySet().stream()
                        .map(Object::toString)
                        .toList());
        String catalog = PostgreSql.shared().newCatalog();
        String store = S3Proxy.shared().newAddress();

        assertThat(shell.ok("server", "migrate", "--data", data.toString(), "--catalog", catalog, "--store", store)
                        .out())
                .contains("2 file versions", "all is sound");

        try (SatchelServer moved =
                SatchelServer.start(DataOptions.in(data).withCatalog(catalog).withStore(store))) {
            ProtocolClient client = new ProtocolClient(moved.uri(), token);
            assertThat(client.read("f/a", new Revision(1))).asString(UTF_8).isEqualTo("first");
            assertThat(client.begin().create("g/b", "third").commit().revision())
                    .isEqualTo(new Revision(3));
        }
        shell.run("server", "migrate", "--data", data.toString(), "--catalog", catalog, "--store", store)
                .assertFails(1, "would destroy");
        shell.run("server", "sweep", "--data", data.toString(), "--store", store)
                .assertFails(1, "another catalog");
        shell.run("server", "sweep", "--data", data.toString(), "--catalog", catalog)
                .assertFails(1, "another catalog");

        shell.run("serve", "--data", data.toString(), "--port", "0").assertFails(1, "migrated", "server.catalog");
        Files.write(
                data.resolve(SettingsFile.NAME),
                List.of("server.catalog = " + catalog, "server.store = " + store),
                StandardOpenOption.APPEND);
        assertThat(shell.ok("server", "verify", "--data", data.toString()).out())
                .contains("3 file versions");
    }
}
