package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Ports;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.cluster.S3Proxy;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.FaultyLink;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The window on remotes that hold plain files. */
class PlainRemotesTest {
    @TempDir
    Path temp;

    @Test
    void aFolderBecomesARemoteThatSaysWhatItPromisesAndGivesAReceipt() {
        FileTree share = FileTree.at(temp.resolve("share")).file("report.txt", "first");
        Path receipt = temp.resolve("receipt");
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"))) {
            window.host().willChoose(share.root());
            window.click("#remote-chooser")
                    .click("#remote-add-item")
                    .click("#connect-folder")
                    .click("#connect-verb")
                    .sees("report.txt");
            window.click("Hidden until complete")
                    .sees("others may see some but not all")
                    .click("#dialog-ok");
            window.seesNo("for good");
            addReport(window);
            window.sees("1 change deletes or replaces something for good");
            share.file("report.txt", "their text");

            window.click("#gathering-commit")
                    .click("#outbox-remedy")
                    .click("#conflict-keep-mine")
                    .sees("1 change arrived");

            window.host().willChoose(receipt);
            window.click("#page-history")
                    .sees("Replaced")
                    .seesNo("Undo this revision")
                    .click("#history-receipt");
            window.until(() -> assertThat(receipt)
                    .content()
                    .contains(FileTree.sha256(share.resolve("report.txt")) + "  report.txt"));
        }
        assertThat(share.resolve("report.txt")).hasContent("mine");
    }

    @Test
    @Tag("interop")
    void aConflictWhilePublishingToS3SaysWhatIsVisibleAlready() {
        S3Proxy s3 = S3Proxy.shared();
        String bucket = s3.newBucket();
        Credentials keys = new Credentials(null, S3Proxy.ENVIRONMENT);
        String address = "s3://" + bucket + "?endpoint=";
        try (FaultyLink link = FaultyLink.to(s3.endpoint());
                TestClient rival = TestClient.in(temp.resolve("rival"))
                        .using(RemoteAddress.parse(address + s3.endpoint()), keys)) {
            FileTree theirs = FileTree.at(temp.resolve("theirs"));
            meetConflictWhilePublishing(
                    address + link.uri(),
                    keys,
                    link,
                    s3.folderOf(bucket),
                    (name, text) -> rival.send(theirs.file(name, text).resolve(name), ""));
        }
    }

    @Test
    @Tag("interop")
    void aConflictWhilePublishingToWebDavSaysWhatIsVisibleAlready() throws Exception {
        FileTree served = FileTree.at(temp.resolve("served"));
        int port = Ports.free();
        Process rclone = new ProcessBuilder(
                        "rclone",
                        "serve",
                        "webdav",
                        served.root().toString(),
                        "--addr=127.0.0.1:" + port,
                        "--dir-cache-time=0s",
                        "--config=" + temp.resolve("none"))
                .redirectErrorStream(true)
                .redirectOutput(temp.resolve("rclone.log").toFile())
                .start();
        try (FaultyLink link = FaultyLink.to(port)) {
            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
            meetConflictWhilePublishing(
                    "dav://127.0.0.1:" + link.port(), Credentials.NONE, link, served.root(), served::file);
        } finally {
            rclone.destroy();
            rclone.waitFor();
        }
    }

    private void meetConflictWhilePublishing(
            String address,
            Credentials credentials,
            FaultyLink link,
            Path store,
            BiConsumer<String, String> rivalWrites) {
        rivalWrites.accept("doomed.txt", "old");
        rivalWrites.accept("report.txt", "first");
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"), satchel -> {
            satchel.remotes().add("Store", RemoteAddress.parse(address));
            satchel.remotes().use("Store");
            satchel.remotes().offer(RemoteAddress.parse(address), credentials);
        })) {
            window.sees("Hidden until complete")
                    .click("#files-table > doomed.txt")
                    .click("#files-delete")
                    .sees("Deleted");
            addReport(window);
            link.once(
                    request ->
                            List.of("DELETE", "MOVE").contains(request.method()) && request.pathEndsWith("doomed.txt"),
                    new Fault.After(() -> rivalWrites.accept("report.txt", "their text")));

            window.click("#gathering-commit")
                    .click("#outbox-remedy")
                    .sees("Others can already see 1 change of this transfer, such as doomed.txt");
            window.click("#conflict-keep-both")
                    .sees("arrived")
                    .click("#page-files")
                    .sees("report (2).txt");
        }
        assertThat(store.resolve("doomed.txt")).doesNotExist();
        assertThat(store.resolve("report.txt")).hasContent("their text");
        assertThat(store.resolve("report (2).txt")).hasContent("mine");
    }

    private void addReport(RunningWindow window) {
        window.host()
                .willChoose(FileTree.at(temp.resolve("local"))
                        .file("report.txt", "mine")
                        .resolve("report.txt"));
        window.click("#drop-files").sees("Replaced");
    }
}
