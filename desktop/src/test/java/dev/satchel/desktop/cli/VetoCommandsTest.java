package dev.satchel.desktop.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.ExampleExtension;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who has a say in a commit that is made on the command line. */
class VetoCommandsTest {
    @TempDir
    Path temp;

    private FileTree share;
    private Shell shell;

    @BeforeEach
    void start() {
        share = FileTree.at(temp.resolve("share"));
        shell = new Shell(temp);
        shell.environment.put("SATCHEL_REMOTE", share.root().toUri().toString());
        shell.files.file("a", "a").file("b", "b");
    }

    @AfterEach
    void stop() {
        shell.close();
    }

    @Test
    void theExampleExtensionVetoesFilesWithNoJobNumber() throws IOException {
        ExampleExtension.installIn(shell.home, temp.resolve("classes"));

        shell.run("send", "a").assertFails(1, "vetoed by job number", "'a' has no job number.", "--meta job=NUMBER");

        assertThat(share.contents()).isEmpty();
        String vetoed = (String) shell.ok("tx", "list", "--state", "rolled-back", "--json")
                .list("transactions")
                .get(0)
                .get("id");
        assertThat(shell.ok("tx", "show", vetoed).out()).contains("vetoed by job number", "--meta job=NUMBER");
        shell.ok("send", "a", "--meta", "job=4711");
        assertThat(share.resolve("a")).hasContent("a");
    }

    @Test
    void aDamagedExtensionVetoesAndDoesNotKeepATransactionFromRollingBack() throws IOException {
        FileTree.at(shell.home).file("extensions/jobs.jar", "half a download");
        shell.ok("add", "a");

        shell.run("commit").assertFails(1, "vetoed by extensions", "jobs.jar is not a readable jar", "take it out");

        Shell.Result examined = shell.run("doctor");
        assertThat(examined.out()).contains("Every commit is vetoed", "jobs.jar");
        shell.ok("rollback");
        Files.delete(shell.home.resolve("extensions/jobs.jar"));
        shell.ok("send", "a");
    }

    @Test
    void aRequiredMessageMustBeTypedAndAVetoedOneIsNotKept() {
        FileTree.at(shell.home).file("settings.conf", "commit.require-message = yes\ncommit.require-labels = job");

        shell.run("send", "a", "--meta", "job=1").assertFails(1, "administrator's rules", "needs a message", "-m");
        shell.ok("add", "a");
        shell.run("commit", "-m", " ").assertFails(1, "needs a message");
        shell.run("commit", "-m", "Stale").assertFails(1, "the label 'job'");
        shell.ok("meta", "a", "job=1");
        shell.run("commit").assertFails(1, "needs a message");

        shell.ok("commit", "-m", "Site 4");
        assertThat(shell.ok("log").out()).contains("Site 4");
    }

    @Test
    void requiredLabelsCountThoseThatAFileHasAlreadyAndCannotBeTakenOff() {
        FileTree.at(shell.home).file("settings.conf", "commit.require-labels = job, site");
        shell.run("send", "a", "b", "--meta", "job=1").assertFails(1, "the label 'site'", "a, b");
        shell.run("send", "a", "--meta", "job=1", "--meta", "site= ").assertFails(1, "the label 'site'");
        shell.ok("send", "a", "--meta", "job=1", "--meta", "site=quarry");

        shell.files.file("a", "edited");
        assertThat(shell.ok("send", "a").err()).contains("replaces for good: a");

        shell.ok("meta", "a", "site=");
        shell.run("commit").assertFails(1, "the label 'site'");
        assertThat(share.resolve("a")).hasContent("edited");
    }

    @Test
    void aMissingSourceKeepsItsCodeAndIsAVetoInTheTimeline() throws IOException {
        shell.ok("add", "a");
        Files.delete(shell.files.resolve("a"));

        assertThat(shell.run("commit", "--json").out()).contains("source-missing");

        assertThat(shell.ok("tx", "show").out()).contains("vetoed by source check", "is gone. Put it back");
    }

    @Test
    void aVetoedSendDoesNotSayThatItsDiskCanComeOut() {
        FileTree.at(shell.home).file("settings.conf", "commit.require-labels = job");

        Shell.Result vetoed = shell.run("send", "--copy", "a");

        assertThat(vetoed.out() + vetoed.err())
                .contains("Nothing was committed")
                .doesNotContain("own copy", "Added");
        assertThat(shell.ok("send", "--copy", "a", "--meta", "job=1").err()).contains("own copy");
    }
}
