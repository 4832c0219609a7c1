package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.ExampleExtension;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExtensionWindowTest {
    @TempDir
    Path temp;

    @Test
    void theExampleAddsAFieldThatVetoesWhenEmptyLabelsEveryFileAndHearsTheOutcome() throws IOException {
        ExampleExtension.installIn(temp.resolve("home"), temp.resolve("classes"));
        FileTree files = FileTree.at(temp.resolve("photos")).file("a.jpg", "a").file("b.jpg", "b");
        try (TestServer server = TestServer.startIn(temp.resolve("server"));
                RunningWindow window = RunningWindow.on(temp.resolve("home"), server.uri(), server.token())) {
            window.host().willChoose(files.resolve("a.jpg"), files.resolve("b.jpg"));
            window.click("#drop-files").sees("2 changes").click("#gathering-commit");
            window.sees("'a.jpg' has no job number. Type one above the Commit button")
                    .sees("Vetoed by: job number")
                    .click("#dialog-ok");
            server.assertThat().isAtRevision(0);

            window.type("#job-number", "4711").click("#gathering-commit").sees("Job 4711 has been delivered.");

            server.assertThat().hasLabel("a.jpg", "job", "4711").hasLabel("b.jpg", "job", "4711");

            window.click("#page-files");
            window.host().willChoose(files.file("c.jpg", "c").resolve("c.jpg"));
            window.click("#drop-files").sees("1 change").click("#gathering-commit");
            window.sees("'c.jpg' has no job number.").click("#dialog-ok");
            window.click("#files-table > a.jpg").type("#metadata-key", "site").type("#metadata-value", "east");
            window.type("#job-number", "5000").click("#gathering-commit").sees("Job 5000 has been delivered.");

            server.assertThat().hasLabel("a.jpg", "site", "east").hasLabel("a.jpg", "job", "5000");
        }
    }

    @Test
    void aDamagedJarIsNamedAndLeavesTheWindowUsable() {
        FileTree.at(temp).file("home/extensions/jobs.jar", "half a download");
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"))) {
            window.sees("jobs.jar is not a readable jar").sees("Nothing gathered yet");

            assertThat(window.unnamedControls()).isEmpty();
        }
    }
}
