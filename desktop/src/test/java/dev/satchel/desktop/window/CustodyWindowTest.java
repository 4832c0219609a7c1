package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Ports;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The window when it holds the only copy of someone's files. */
class CustodyWindowTest {
    @TempDir
    Path temp;

    @Test
    void swappedCardsLoseNoPhotoAndACommitThatARestoreHasLostIsSentAgain() throws IOException {
        FileTree card = FileTree.at(temp.resolve("card"));
        try (TestServer server = TestServer.startIn(temp.resolve("server"));
                RunningWindow window = RunningWindow.on(temp.resolve("home"), server.uri(), TestServer.TOKEN)) {
            add(window, card.file("a.jpg", "first card")).sees("The original files are still needed");
            window.click("#gathering-copy").sees("Satchel has its own copy");
            add(window, card.file("a.jpg", "the second card"))
                    .sees("Gathered: 10 B")
                    .sees("New: 15 B")
                    .sees("no longer where it came from");
            assertThat(window.unnamedControls()).isEmpty();
            window.click("#displace-keep-both").click("#dialog-ok").sees("a (2).jpg");

            window.click("#gathering-copy")
                    .seesNo("The original files are still needed")
                    .seesNo("Copying");
            Files.delete(card.resolve("a.jpg"));
            window.click("#gathering-commit").sees("as revision 1");
            server.assertThat().hasFile("a.jpg", "first card").hasFile("a (2).jpg", "the second card");

            server.stop();
            copyTree(server.data(), temp.resolve("backup"));
            server.start();
            add(window, card.file("a.jpg", "third"))
                    .sees("1 change")
                    .click("#gathering-commit")
                    .sees("as revision 2");
            server.stop();
            Files.move(server.data(), temp.resolve("lost"));
            Files.move(temp.resolve("backup"), server.data());
            server.start();
            window.click("#remote-state").sees("no longer has it").sees("Let it go");
            window.click("#outbox-remedy").click("#dialog-ok").sees("as revision 2");
            server.assertThat().hasFile("a.jpg", "third");
        }
    }

    @Test
    void anOfflineUploadIsTakenBackCancelledAndRescued() throws IOException {
        FileTree card = FileTree.at(temp.resolve("card")).file("a.jpg", "photo");
        URI nowhere = URI.create("http://127.0.0.1:" + Ports.free());
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"), nowhere, TestServer.TOKEN)) {
            add(window, card)
                    .click("#gathering-commit")
                    .sees("Satchel has its own copy")
                    .sees("Options lets you");
            Files.delete(card.resolve("a.jpg"));

            window.click("#outbox-recovery")
                    .click("#recovery-take-back-item")
                    .click("#dialog-ok")
                    .sees("Added");
            window.host().willChoose(temp.resolve("rescued"));
            window.click("#page-support")
                    .click("#support-doctor-tab")
                    .click("#doctor-rescue")
                    .sees("has been saved")
                    .click("#dialog-ok");
            assertThat(FileTree.at(temp.resolve("rescued")).contents().keySet())
                    .anyMatch(path -> path.endsWith("a.jpg"));

            window.click("#gathering-commit")
                    .click("#outbox-cancel")
                    .sees("only Satchel still holds")
                    .click("#dialog-ok");
            window.sees("What became of its files").click("#dialog-ok").click("#outbox-show-saved");
            window.until(() -> assertThat(window.host().opened()).hasSize(1));
            assertThat(window.host().opened().get(0).resolve("a.jpg")).hasContent("photo");
        }
    }

    private static void copyTree(Path from, Path to) throws IOException {
        try (Stream<Path> tree = Files.walk(from)) {
            for (Path path : tree.toList()) {
                Files.copy(path, to.resolve(from.relativize(path)));
            }
        }
    }

    private static RunningWindow add(RunningWindow window, FileTree card) {
        window.host().willChoose(card.resolve("a.jpg"));
        return window.click("#drop-files");
    }
}
