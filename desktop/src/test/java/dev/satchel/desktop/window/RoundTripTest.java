package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Browser;
import dev.satchel.client.Cancellation;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.deliver.outbox.OutboxSettings;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job, with nothing configured. */
class RoundTripTest {
    @TempDir
    Path temp;

    @Test
    void fourPanelsGatherOneRevisionAndTheFolderComesBackIdentical() {
        FileTree survey = FileTree.at(temp.resolve("survey"))
                .randomFiles(30, 300_000, 1)
                .folder("empty")
                .file("notes.txt", "dry");
        Path back = FileTree.at(temp.resolve("back")).root();
        try (RunningWindow window = RunningWindow.untouched(temp.resolve("home"))) {
            window.click("#welcome-try");
            Browser server = window.satchel().workspace(RemoteAddress.EMBEDDED).browser();
            window.host().willChoose(survey.root());
            window.click("#drop-folder")
                    .click("#files-table > survey")
                    .type("#metadata-key", "crew")
                    .type("#metadata-value", "north")
                    .click("#metadata-set")
                    .sees("crew: north")
                    .click("#files-new-folder")
                    .type("#dialog-answer", "reports")
                    .click("#dialog-ok")
                    .click("#files-table > reports")
                    .type("#message-box", "Site survey");
            TransactionId id = window.satchel().inspector().unfinished().get(0).id();
            assertThat(window.satchel().inspector().changes(id))
                    .extracting(GatheredChange::component)
                    .contains("drop area", "metadata editor", "file browser");
            assertThat(server.check(Cancellation.never()).revision()).isEqualTo(Revision.EMPTY);

            window.click("#gathering-commit").sees("as revision 1").sees("Nothing gathered yet");

            assertThat(server.log(null, 10, Cancellation.never()).items())
                    .extracting(Receipt::message)
                    .containsExactly("Site survey");
            assertThat(server.find("north", 10, Cancellation.never()).items())
                    .extracting(entry -> entry.path().toString())
                    .containsExactly("survey");

            window.host().willChoose(back);
            window.click("#page-files")
                    .click("#files-table > survey")
                    .click("#files-download")
                    .sees("Downloaded");
        }
        FileTree.at(back.resolve("survey")).assertSameAs(survey);
    }

    @Test
    void committingShowsABarForTheBatchAndOneForEachFileInFlight() {
        FileTree card = FileTree.at(temp.resolve("card")).randomFile("flight.mov", 24 << 20, 2);
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"))) {
            window.part(SettingsFile.class).set(OutboxSettings.BANDWIDTH, "256 KiB");
            window.host().willChoose(card.resolve("flight.mov"));

            window.click("#drop-files").click("#gathering-commit");

            window.until(() -> assertThat(window.progress("#outbox-batch")).isStrictlyBetween(0.0, 1.0))
                    .until(() -> assertThat(window.progress(".file-bar")).isStrictlyBetween(0.0, 1.0))
                    .sees("flight.mov");
        }
    }
}
