package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The window against a server at the far end of a link that can fail. */
class DeliveryTest {
    @TempDir
    Path temp;

    private TestServer server;
    private FaultyLink link;
    private FileTree local;

    @BeforeEach
    void start() {
        server = TestServer.startIn(temp.resolve("server"));
        link = FaultyLink.to(server.uri());
        local = FileTree.at(temp.resolve("local"));
    }

    @AfterEach
    void stop() {
        link.close();
        server.close();
    }

    @Test
    void aNewUserConnectsCommitsOfflineAndItArrivesAfterARestart() {
        try (RunningWindow window = RunningWindow.untouched(temp.resolve("home"))) {
            window.click("#welcome-connect")
                    .type("#connect-address", link.uri().toString())
                    .type("#connect-secret", TestServer.TOKEN)
                    .type("#connect-name", "Office")
                    .click("#connect-test")
                    .sees("The connection works")
                    .click("#connect-verb")
                    .seesNo("Test the connection")
                    .sees("Office");
            link.goOffline();
            window.host().willChoose(local.file("a.txt", "first").resolve("a.txt"));
            window.click("#drop-files")
                    .click("#gathering-commit")
                    .sees("Waiting for a connection. Your change has not been delivered yet")
                    .sees("Satchel has its own copy");
            window.host().willChoose(local.file("b.txt", "second").resolve("b.txt"));
            window.click("#drop-files").sees("b.txt");
            window.press(KeyCode.SHORTCUT, KeyCode.Q).sees("It is safe to quit").click("#quit-verb");
        }
        try (RunningWindow window = RunningWindow.untouched(temp.resolve("home"))) {
            window.sees("Offline")
                    .sees("b.txt")
                    .seesNo("Welcome")
                    .click("#page-outbox")
                    .sees("Waiting for a connection");
            server.assertThat().isAtRevision(0);

            link.heal();

            window.click("#remote-state").sees("as revision 1").sees("Connected");
            server.assertThat().hasOnlyFiles("a.txt").hasFile("a.txt", "first");
        }
    }

    @Test
    void aConflictShowsBothSidesAndAnOldVersionCanBeRestored() {
        server.rival().file("report.txt", "first").commit();
        try (RunningWindow window = open()) {
            window.sees("report.txt")
                    .host()
                    .willChoose(local.file("report.txt", "my long version").resolve("report.txt"));
            window.click("#drop-files").sees("Replaced").sees("1 change").seesNo("for good");
            server.rival().file("report.txt", "theirs").commit();

            window.click("#gathering-commit")
                    .sees("Needs you")
                    .click("#outbox-remedy")
                    .sees("15 B")
                    .sees("6 B");
            window.click("#conflict-keep-both").sees("as revision 3");

            server.assertThat().hasFile("report.txt", "theirs").hasFile("report (2).txt", "my long version");

            window.click("#page-files")
                    .sees("report (2).txt")
                    .click("#files-table > report.txt")
                    .click("#files-versions");
            window.click("Revision 1")
                    .click("#versions-restore")
                    .click("#gathering-commit")
                    .sees("as revision 4");
            window.click("#page-history").sees("By the rival").sees("Replaced");

            server.assertThat().hasFile("report.txt", "first");
        }
    }

    @Test
    void aTransferIsPausedAndResumedAndAChangedSourceIsMended() {
        Path film = local.randomFile("film.mov", 12 << 20, 1).resolve("film.mov");
        try (RunningWindow window = open()) {
            window.click("#page-outbox").click("#limit-menu").click("100 kB/s").sees("At most 100 kB/s");
            window.host().willChoose(film);
            window.click("#drop-files")
                    .click("#gathering-commit")
                    .sees("Sending")
                    .click("#outbox-pause")
                    .sees("1 paused");
            window.click("#limit-menu").click("No speed limit");
            server.assertThat().isAtRevision(0);
            local.randomFile("film.mov", 1 << 20, 2);

            window.click("#outbox-resume").click("#outbox-remedy").sees("It has changed since");
            window.click("#source-take-new").sees("as revision 1");

            server.assertThat().hasFile("film.mov", film);
        }
    }

    @Test
    void theKeyboardAloneGathersUndoesAndCommitsAndEachControlHasAName() {
        server.rival().file("docs/a.txt", "a").file("docs/b.txt", "b").commit();
        try (RunningWindow window = open()) {
            window.sees("docs")
                    .press(KeyCode.HOME)
                    .sees("1 of 1 selected")
                    .press(KeyCode.ENTER)
                    .sees("a.txt");
            window.press(KeyCode.HOME)
                    .sees("1 of 2 selected")
                    .press(KeyCode.F2)
                    .write("c")
                    .press(KeyCode.ENTER)
                    .sees("was a.txt");
            window.sees("Moved, not committed yet")
                    .press(KeyCode.HOME)
                    .seesNo("Moved, not committed yet")
                    .press(KeyCode.DELETE)
                    .sees("2 changes");
            window.press(KeyCode.SHORTCUT, KeyCode.Z).sees("1 change");
            window.click("#files-table > c.txt")
                    .press(KeyCode.SHORTCUT, KeyCode.SHIFT, KeyCode.M)
                    .sees("Into docs");
            window.press(KeyCode.LEFT)
                    .sees("Into All files")
                    .press(KeyCode.ENTER)
                    .sees("was docs/a.txt");
            assertThat(window.unnamedControls()).isEmpty();

            window.press(KeyCode.SHORTCUT, KeyCode.ENTER).sees("as revision 2");

            server.assertThat().hasOnlyFiles("docs/b.txt", "c.txt");
            assertThat(window.unnamedControls()).isEmpty();
            window.press(KeyCode.SHORTCUT, KeyCode.DIGIT3).sees("By the rival");
            assertThat(window.unnamedControls()).isEmpty();
        }
    }

    private RunningWindow open() {
        return RunningWindow.on(temp.resolve("home"), link.uri(), TestServer.TOKEN);
    }
}
