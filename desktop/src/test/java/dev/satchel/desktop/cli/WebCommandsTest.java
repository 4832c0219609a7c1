package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WebCommandsTest {
    private Shell shell;
    private TestServer server;
    private FaultyLink link;

    @BeforeAll
    void start(@TempDir Path folder) {
        shell = new Shell(folder);
        server = TestServer.startIn(folder.resolve("data"));
        server.rival().file("d/a.txt", "one").file("d/sub/b.txt", "two").commit();
    }

    @BeforeEach
    void connect() {
        link = FaultyLink.to(server.uri());
        shell.environment.put("SATCHEL_TOKEN", server.token());
    }

    @AfterEach
    void reset() {
        shell.reset();
        link.close();
    }

    @AfterAll
    void stop() {
        shell.close();
        server.close();
    }

    @Test
    void aFolderComesAsOneMultipartReply() {
        assertThat(shell.ok("get", link.uri() + "/files/d/", "--to", "parts").out())
                .contains("a.txt and 1 more");
        assertThat(shell.files.resolve("parts/sub/b.txt")).hasContent("two");
    }

    @Test
    void theSameCommandTakesUpItsUnfinishedDownload() {
        String[] command = {"get", link.uri() + "/files/d/a.txt", "--to", "again"};
        link.goOffline();
        assertThat(shell.run(command).exit()).isEqualTo(3);
        link.heal();

        shell.ok(command);
        assertThat(shell.unfinished()).isEmpty();
    }

    @Test
    void aMistakeGetsOneSentenceAndLeavesNothingQueued() {
        String file = link.uri() + "/files/d/a.txt";

        shell.run("get", file + "x", "--to", "none").assertFails(1, "nothing at this address");
        shell.run("get", file, "--to", "none", "--sha256", "0".repeat(64)).assertFails(1, "SHA-256");
        shell.run("get", file, "--to", "none", "--sha256", "abc").assertFails(2, "64 hexadecimal");
        shell.run("get", file, "other", "--to", "none").assertFails(2, "URL alone");
        shell.run("get", "d", "--to", "none", "--raw").assertFails(2, "go with a URL");
        assertThat(shell.unfinished()).isEmpty();
        assertThat(shell.files.resolve("none")).isEmptyDirectory();
    }

    @Test
    void theTokenOfARemoteOnAnotherHostIsNotGivenToASite() {
        String otherHost = "http://localhost:" + link.port();

        assertThat(shell.run("get", link.uri() + "/files/d/a.txt", "--to", "kept", "--remote", otherHost)
                        .exit())
                .isEqualTo(4);
        assertThat(link.requests())
                .isNotEmpty()
                .noneMatch(request -> request.headers().containsKey("authorization"));
    }

    @Test
    void allowingPlainHttpIsRemembered() {
        shell.ok("ls", "--remote", link.uri().toString(), "--allow-http");

        assertThat(shell.home.resolve("settings.conf")).content(UTF_8).contains("http.allow-plain.127.0.0.1 = true");
    }
}
