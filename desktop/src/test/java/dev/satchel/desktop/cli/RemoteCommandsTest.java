package dev.satchel.desktop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands against a server of its own, through a link that can go down. */
class RemoteCommandsTest {
    private static final String TOKEN = "a token for the tests";

    private static SatchelServer server;
    private static Shell shell;
    private FaultyLink link;

    @BeforeAll
    static void start(@TempDir Path folder) {
        server = SatchelServer.start(ServerOptions.in(folder.resolve("server")).withAdminToken(TOKEN));
        shell = new Shell(folder);
    }

    @BeforeEach
    void connect() {
        link = FaultyLink.to(server.uri());
        shell.environment.put("SATCHEL_REMOTE", link.uri().toString());
        shell.environment.put("SATCHEL_TOKEN", TOKEN);
    }

    @AfterEach
    void disconnect() {
        link.heal();
        shell.reset();
        link.close();
    }

    @AfterAll
    static void stop() {
        shell.close();
        server.close();
    }

    @Test
    void whatIsGatheredOfflineIsQueuedAndThenDeliveredAsOneRevision() {
        shell.files.file("survey/a", "a").file("survey/b", "b");
        int revisions = shell.ok("log", "--json").list("revisions").size();
        link.goOffline();
        shell.ok("add", "survey");
        shell.ok("mv", "survey/a", "survey/c");
        shell.ok("meta", "survey/c", "crew=north");

        Shell.Result commit = shell.run("commit", "-m", "Survey");

        assertThat(commit.exit()).as(commit.err()).isEqualTo(3);
        assertThat(commit.err()).contains("safe in the journal", "its own copy");
        assertThat(shell.unfinished())
                .extracting(each -> each.get("state"), each -> each.get("message"))
                .containsExactly(tuple("queued", "Survey"));
        link.heal();
        shell.ok("sync");
        assertThat(shell.paths("survey")).containsExactly("survey/b", "survey/c");
        assertThat(shell.ok("log", "--json").list("revisions")).hasSize(revisions + 1);
    }

    @Test
    void nothingLeavesBeforeCommitOrOnRollback() {
        shell.files.randomFile("private/big", 1 << 20, 1);

        shell.ok("add", "private");
        shell.ok("meta", "private/big", "crew=north");
        shell.ok("rollback");

        assertThat(link.up().bytes()).isLessThan(8 << 10);
        assertThat(shell.paths("/")).doesNotContain("private");
    }

    @Test
    void aWrongTokenBlocksAndTheRightOneDelivers() {
        shell.files.file("late", "late");
        shell.environment.put("SATCHEL_TOKEN", "wrong");

        shell.run("send", "late").assertFails(4, "token");

        shell.environment.put("SATCHEL_TOKEN", TOKEN);
        shell.ok("sync");
        assertThat(shell.paths("late")).containsExactly("late");
    }

    @Test
    void aCommandsTokenEndsWithItUnlessItIsSaved() {
        shell.ok("remote", "add", "office", shell.environment.remove("SATCHEL_REMOTE"));
        shell.ok("remote", "use", "office");
        shell.ok("ls");
        shell.environment.clear();
        shell.run("ls").assertFails(4, "token");

        shell.environment.put("SATCHEL_TOKEN", TOKEN);
        shell.ok("remote", "sign-in");
        shell.environment.clear();

        shell.ok("ls");
        assertThat(shell.ok("remote", "list", "--json").list("remotes").get(1))
                .containsEntry("name", "office")
                .containsEntry("guarantee", "atomic")
                .containsEntry("current", true);
        shell.ok("remote", "remove", "office");
    }
}
