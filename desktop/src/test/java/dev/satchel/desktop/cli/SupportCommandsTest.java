package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.storage.disk.SavedText;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SupportCommandsTest {
    private Shell shell;
    private String queued;

    @BeforeAll
    void queueOneAndDropAnother(@TempDir Path folder) {
        shell = new Shell(folder);
        shell.environment.put("SATCHEL_REMOTE", "http://127.0.0.1:" + Ports.free());
        shell.files.file("merger.txt", "confidential").file("other.txt", "x");
        shell.ok("add", "other.txt");
        shell.ok("rollback");
        shell.ok("send", "merger.txt", "-m", "=Survey", "--no-wait");
        queued = (String) shell.unfinished().get(0).get("id");
    }

    @AfterAll
    void close() {
        shell.close();
    }

    @Test
    void theDoctorFailsOnARemoteThatIsOutOfReachAndSaysWhy() {
        Shell.Result result = shell.run("doctor", "--json");

        result.assertFails(1, "cannot be reached");
        assertThat(result.list("checks"))
                .extracting(check -> check.get("check") + " " + check.get("verdict"))
                .contains("journal ok", "connection failed", "token skipped");
    }

    @Test
    void aListIsFilteredByStateAgeAndText() {
        assertThat(ids("tx", "list", "--json")).hasSize(2);
        assertThat(ids("tx", "list", "--json", "--state", "queued,blocked")).containsExactly(queued);
        assertThat(ids("tx", "list", "--json", "--text", "MERGER", "--within", "1h"))
                .containsExactly(queued);
        assertThat(ids("tx", "list", "--json", "--older-than", "1d")).isEmpty();
        shell.run("tx", "list", "--state", "stuck").assertFails(2, "rolled-back");
        shell.run("tx", "list", "--within", "week").assertFails(2, "7d");
    }

    @Test
    void anExportIsOneJsonObjectOrASheet() throws IOException {
        for (Shell.Result result :
                List.of(shell.ok("tx", "export", queued), shell.ok("tx", "export", queued, "--json"))) {
            assertThat(result.list("transactions"))
                    .singleElement()
                    .asString()
                    .contains("message==Survey", "path=merger.txt", "timeline=");
        }
        shell.ok("tx", "export", queued.substring(0, 8), "-o", "out.csv");

        assertThat(shell.files.resolve("out.csv"))
                .content(UTF_8)
                .hasLineCount(2)
                .contains("'=Survey", "merger.txt");
        assertThat(shell.ok("tx", "export", queued, "--format", "csv").out())
                .isEqualTo(SavedText.read(shell.files.resolve("out.csv")).replaceFirst("^", "\uFEFF"));
        shell.run("tx", "export", "zzz").assertFails(1, "no transaction");
        shell.run("tx", "export", "-o", "nowhere/out.json").assertFails(1, "nowhere");
    }

    @Test
    void aBundleIsWrittenWhileOfflineAndReadByTheSameCommands() {
        shell.ok("doctor", "--bundle", "plain.zip");
        shell.ok("doctor", "--bundle", "masked.zip", "--mask");

        assertThat(ids("tx", "list", "--json", "--bundle", "plain.zip", "--state", "queued"))
                .containsExactly(queued);
        assertThat(shell.ok("tx", "show", queued, "--bundle", "plain.zip").out())
                .isEqualTo(shell.ok("tx", "show", queued).out());
        assertThat(shell.ok("tx", "export", "--bundle", "masked.zip").out())
                .contains(queued, "name-1")
                .doesNotContain("merger", "Survey");
        assertThat(shell.ok("doctor", "--read", "masked.zip").out()).contains("names masked", "cannot be reached");
        shell.run("tx", "list", "--bundle", "merger.txt").assertFails(1, "not a support bundle");
    }

    @Test
    void aJournalThatWillNotOpenIsAFindingAndABundleIsStillWritten(@TempDir Path folder) {
        FileTree.at(folder.resolve("home"))
                .file("journal/service.properties", "damaged")
                .file("logs/satchel.1.log", "an earlier run\n");
        try (Shell damaged = new Shell(folder)) {
            damaged.run("doctor").assertFails(1, "cannot start", "journal");
            damaged.ok("doctor", "--bundle", "help.zip");

            assertThat(shell.ok(
                                    "doctor",
                                    "--read",
                                    damaged.files.resolve("help.zip").toString())
                            .out())
                    .containsPattern("failed +journal");
        }
    }

    private List<Object> ids(String... arguments) {
        return shell.ok(arguments).list("transactions").stream()
                .map(each -> each.get("id"))
                .toList();
    }
}
