package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Sha256;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands against the embedded server. The tests share a home, each in a folder of its own. */
class CommandParserTest {
    private static Shell shell;

    @BeforeAll
    static void openHome(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @AfterEach
    void reset() {
        shell.reset();
    }

    @AfterAll
    static void closeHome() {
        shell.close();
    }

    @Test
    void withNothingConfiguredAFolderComesBackIdentical() {
        FileTree photos = FileTree.at(shell.files.resolve("photos"))
                .randomFiles(30, 600_000, 1)
                .folder("empty")
                .file("@é 🎲", "");

        shell.ok("send", "photos", "--to", "/trip");
        shell.ok("get", "trip/photos", "--to", "back");

        FileTree.at(shell.files.resolve("back/photos")).assertSameAs(photos);
    }

    @Test
    void separateCommandsBecomeOneRevision() {
        shell.files.file("one/a", "first").file("one/b", "b").file("more", " second");
        shell.ok("send", "one");
        int revisions = shell.ok("log", "--json").list("revisions").size();

        shell.ok("mkdir", "one/new");
        shell.ok("mv", "one/a", "one/new");
        shell.ok("append", "more", "one/new/a");
        shell.ok("rm", "one/b");
        shell.ok("meta", "one/new/a", "crew=north=1");
        assertThat(shell.paths("one")).containsExactly("one/a", "one/b");
        shell.ok("commit", "-m", "Tidy up");

        assertThat(shell.paths("one")).containsExactly("one/new", "one/new/a");
        assertThat(shell.ok("ls", "one/new/a", "--json").list("entries").get(0))
                .containsEntry("type", "file")
                .containsEntry("size", 12L)
                .containsEntry(
                        "sha256", Sha256.of("first second".getBytes(UTF_8)).toString())
                .containsEntry("meta", Map.of("crew", "north=1"));
        List<Map<String, Object>> log = shell.ok("log", "--json").list("revisions");
        assertThat(log.get(0))
                .containsEntry("revision", revisions + 1L)
                .containsEntry("message", "Tidy up")
                .containsKeys("transaction", "author", "time");
    }

    @Test
    void sendLeavesTheOpenTransactionAlone() {
        shell.files.file("x", "x").file("y", "yy");
        shell.ok("add", "x", "--to", "two");

        shell.ok("send", "y", "--to", "two");

        assertThat(shell.paths("two")).containsExactly("two/y");
        assertThat(shell.unfinished())
                .singleElement()
                .satisfies(open -> assertThat(open)
                        .containsEntry("state", "open")
                        .containsEntry("bytes", 1L)
                        .containsEntry("bytesSent", 0L)
                        .containsEntry("problem", null));
    }

    @Test
    void namedTransactionsAreCommittedAndDiscardedApart() {
        shell.ok("mkdir", "three/kept", "--tx", "keep");
        shell.ok("--tx", "drop", "mkdir", "three/dropped");

        shell.ok("rollback", "--tx", "drop");
        shell.ok("commit", "--tx", "keep", "--no-wait");
        assertThat(shell.unfinished()).extracting(each -> each.get("state")).containsExactly("queued");
        shell.ok("sync");

        assertThat(shell.paths("three")).containsExactly("three/kept");
    }

    @Test
    void aCommandThatIsRunAgainAfterATakeOverHasItsEffectOnce() {
        shell.files.file("line", "abc");

        shell.runAs("append", "append", "line", "four/log");
        shell.runAs("append", "append", "line", "four/log");
        shell.runAs("commit", "commit");
        Shell.Result again = shell.runAs("commit", "commit");

        assertThat(again.exit()).as(again.err()).isZero();
        assertThat(shell.ok("ls", "four/log", "--json").list("entries").get(0)).containsEntry("size", 3L);
    }

    @Test
    void aMissingFileIsOneSentenceAndWhatWasGatheredStays() {
        shell.files.file("there", "12345").file("also", "1");
        shell.ok("add", "there", "--to", "five");

        shell.run("add", "also", "not there").assertFails(1, "not there");

        assertThat(shell.unfinished()).extracting(each -> each.get("bytes")).containsExactly(5L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        send                           | 2 | PATH
        ls --colour                    | 2 | '--colour' is not an option
        statsu                         | 2 | did you mean 'status'
        meta a crew                    | 2 | KEY=VALUE
        ls ../a                        | 1 | '..'
        mkdir a ../b                   | 1 | '..'
        tx resolve a merge             | 2 | take-new
        meta --csv s --encoding ansi   | 2 | windows-1252
        ls --at soon                   | 2 | not a revision
        commit --on-conflict merge     | 2 | keep-both
        remote                         | 2 | add, use
        commit                         | 1 | nothing to commit
        rollback                       | 1 | No transaction is open
        rollback zzzz                  | 1 | zzzz
        ls nowhere                     | 1 | nowhere
        get nowhere --to out           | 1 | nowhere
        rm nowhere                     | 1 | nowhere
        mkdir a/../b                   | 1 | '..'
        ls --remote office             | 1 | no remote called 'office'
        remote add old ftp://127.0.0.1 | 1 | ftp
        """)
    void aMistakeGetsOneSentenceAndItsExitCode(String line, int exit, String words) {
        shell.run(line.split(" ")).assertFails(exit, words);

        assertThat(shell.run((line + " --json").split(" ")).json()).containsKey("problem");
    }

    @Test
    void namesAndMessagesCannotActOnTheTerminal() {
        String name = "six/a\u001b[2J\u009b\nb";
        shell.ok("mkdir", name);
        shell.ok("commit", "-m", "\u001b]0;title\u0007");

        assertThat(shell.ok("ls", "six").out()).hasLineCount(1).contains("six/a\\u001b[2J\\u009b\\nb/");
        assertThat(shell.ok("log").out()).doesNotContain("\u001b", "\u0007");
        assertThat(shell.ok("ls", "six", "--json").out()).doesNotContain("\u001b", "\u009b");
        assertThat(shell.paths("six")).containsExactly(name);
    }

    @Test
    void aSettingSpoiledWhileTheHomeIsOpenIsNamed() throws IOException {
        shell.ok("status");
        Path settings = Files.writeString(shell.home.resolve(SettingsFile.NAME), "http.strems = 2\n");
        try {
            shell.run("status").assertFails(1, "Line 1", "'http.streams'");
        } finally {
            Files.delete(settings);
        }
    }
}
