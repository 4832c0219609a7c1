package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.TransactionInfo;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.FaultyLink;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Transfers that wait for the user's word before they are sent. */
class RemediesTest {
    @TempDir
    Path temp;

    private TestServer server;
    private FaultyLink link;

    @BeforeEach
    void start() {
        server = TestServer.startIn(temp.resolve("server"));
        link = FaultyLink.to(server.uri());
    }

    @AfterEach
    void stop() {
        link.close();
        server.close();
    }

    @Test
    void aFormWhoseAnswerWasLostIsSentAgainOnlyAfterAWarning() {
        URI form = URI.create("form+" + link.uri() + "/files/");
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"), form, TestServer.TOKEN)) {
            link.once(request -> request.method().equals("POST"), Fault.status(504));
            commit(window, "first").click("#outbox-remedy").sees("they will arrive twice");
            server.assertThat().isAtRevision(0);

            window.click("#dialog-ok").sees("arrived");

            server.assertThat().hasFile("a.txt", "first");
        }
    }

    @Test
    void whatBuildsOnACancelledTransferCanBeSentByItself() {
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"), link.uri(), TestServer.TOKEN)) {
            window.sees("Nothing here yet");
            link.goOffline();
            commit(window, "first").sees("Waiting for a connection");
            commit(window, "second")
                    .until(() -> assertThat(window.satchel().inspector().unfinished())
                            .hasSize(2)
                            .first()
                            .extracting(TransactionInfo::privateCopy)
                            .isEqualTo(TransactionInfo.PrivateCopy.KEPT));
            window.click("#outbox-cancel")
                    .click("#dialog-ok")
                    .sees("Keep the originals")
                    .sees("What became of its files")
                    .click("#dialog-ok");
            link.heal();

            window.click("#remote-state")
                    .click("#outbox-remedy")
                    .sees("Send it by itself?")
                    .click("#dialog-ok")
                    .sees("as revision 1");

            server.assertThat().hasFile("a.txt", "second");
        }
    }

    private RunningWindow commit(RunningWindow window, String text) {
        window.host()
                .willChoose(FileTree.at(temp.resolve(text)).file("a.txt", text).resolve("a.txt"));
        return window.click("#drop-files")
                .sees("1 change")
                .type("#message-box", text)
                .click("#gathering-commit");
    }
}
