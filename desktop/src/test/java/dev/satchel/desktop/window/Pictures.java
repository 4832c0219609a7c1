package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.window.theme.WindowAppearance;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.link.Shape;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import javafx.scene.image.WritableImage;
import javafx.scene.input.KeyCode;
import javafx.stage.Stage;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.util.WaitForAsyncUtils;

/**
 * Plays a day's work and the tutorial against a real server, and takes the pictures of the docs. It runs only when
 * asked for by name. With {@code -Dpictures.all=FOLDER} it also saves each view of the day's work there, light and
 * dark, at the usual and the smallest size.
 */
class Pictures {
    private static final Path DOCS = Path.of("..", "docs", "pictures");
    private static final Set<String> IN_DOCS = Set.of("window", "outbox", "history");
    private static final Set<String> DARK_IN_DOCS = Set.of("history");

    @TempDir
    Path temp;

    private RunningWindow window;

    @Test
    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    void take() throws IOException {
        try (TestServer server = TestServer.startIn(temp.resolve("server"));
                FaultyLink link = FaultyLink.to(server.uri());
                RunningWindow opened = RunningWindow.untouched(temp.resolve("home"))) {
            window = opened;
            Survey survey = new Survey(FileTree.at(temp.resolve("card")));
            begin(link, tokenFor("north-crew", server));
            gather(survey);
            deliver(survey, server, link);
            lookBack();
            link.goOffline();
            window.click("#page-files").click("#remote-state").sees("as it was");
            snap("files-offline");
            window.click("#page-outbox").sees("Waiting for a connection");
            snap("outbox-offline");
        }
    }

    /** The steps of docs/tutorial.md, in its order. */
    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void tutorial() throws IOException {
        FileTree diary = FileTree.at(temp.resolve("diary"))
                .file("log.txt", "Monday")
                .randomFile("Site plan.pdf", 2_400_000, 1)
                .randomFile("Flight 1.mov", 14_800_000, 2);
        try (TestServer server = TestServer.startIn(temp.resolve("server"));
                RunningWindow opened = RunningWindow.untouched(temp.resolve("home"))) {
            window = opened;
            window.sees("Welcome");
            snapForTutorial("welcome");
            window.click("#welcome-connect")
                    .type("#connect-address", server.uri().toString())
                    .type("#connect-secret", server.token())
                    .type("#connect-name", "Practice")
                    .click("#connect-verb")
                    .sees("Connected")
                    .sees("Nothing here yet");
            addLabelAndCommit(diary);
            commitOffline(diary, server);
            meetAConflict(diary, server);
            getFilesBack();
        }
    }

    private void addLabelAndCommit(FileTree diary) throws IOException {
        window.host().willChoose(diary.root());
        window.click("#drop-folder").doubleClick("#files-table > diary").click("#files-table > log.txt");
        window.type("#metadata-key", "crew")
                .type("#metadata-value", "north")
                .click("#metadata-set")
                .sees("crew: north");
        window.type("#message-box", "Monday");
        snapForTutorial("gathered");
        window.click("#gathering-commit").sees("Delivered").sees("as revision 1");
    }

    private void commitOffline(FileTree diary, TestServer server) throws IOException {
        server.stop();
        commitLog(diary, "Tuesday").sees("Waiting for a connection").sees("Satchel has its own copy");
        snapForTutorial("offline");
        server.start();
        window.sees("as revision 2");
    }

    private void meetAConflict(FileTree diary, TestServer server) throws IOException {
        try (TestClient colleague = TestClient.in(temp.resolve("colleague")).using(server.uri(), server.token())) {
            Path theirs = FileTree.at(temp).file("log.txt", "Rain all day").resolve("log.txt");
            colleague.browse("diary");
            TransactionId id = colleague.gather(changes -> changes.add(List.of(theirs), RemotePath.of("diary")));
            colleague.workspace().setMessage(id, "Weather");
            colleague.deliver(colleague.commit());
        }
        commitLog(diary, "Wednesday").sees("Needs you").click("#outbox-remedy").sees("Keep both");
        snapForTutorial("conflict");
        window.click("#conflict-keep-both").sees("as revision 4");
    }

    private void getFilesBack() throws IOException {
        Path restored = Files.createDirectory(temp.resolve("restored"));
        window.host().willChoose(restored);
        window.click("#page-files").sees("log (2).txt").click("#files-up").click("#files-table > diary");
        window.click("#files-download")
                .until(() -> assertThat(restored.resolve("diary/log (2).txt")).hasContent("Wednesday"));
        window.click("#page-files").doubleClick("#files-table > diary").click("#files-table > log.txt");
        window.click("#files-versions").click("#versions-list > Monday");
        snapForTutorial("versions");
        window.click("#versions-restore").sees("as in revision 1");
        commit("Back to Monday").sees("as revision 5");
    }

    private RunningWindow commitLog(FileTree diary, String day) {
        window.click("#page-files");
        add(List.of(diary.file("log.txt", day).resolve("log.txt")));
        window.sees("Replaced");
        return commit(day);
    }

    private void begin(FaultyLink link, String token) throws IOException {
        window.sees("Welcome");
        snap("welcome");
        window.click("#welcome-connect")
                .type("#connect-address", link.uri().toString())
                .type("#connect-secret", token);
        window.type("#connect-name", "Head office").click("#connect-test").sees("The connection works");
        snap("connect");
        window.click("#connect-verb")
                .seesNo("Test the connection")
                .sees("Head office")
                .sees("Nothing here yet");
        snap("files-empty");
        window.click("#page-outbox");
        snap("outbox-empty");
        window.click("#address-action").sees("Web address");
        snap("address");
        window.press(KeyCode.ESCAPE);
        window.click("#page-history").sees("No history yet");
        snap("history-empty");
        window.click("#page-support").sees("No transactions yet");
        snap("support-empty");
    }

    private void gather(Survey survey) throws IOException {
        window.click("#page-files");
        add(survey.firstWeek());
        commit("First week at the quarry").sees("as revision 1");
        window.click("#page-files").doubleClick("#files-table > Quarry survey").sees("Site plan.pdf");
        add(survey.secondWeek());
        window.click("#files-table > Draft notes.txt").click("#files-delete").sees("Deleted");
        window.click("#files-table > scan_0012.las")
                .click("#files-rename")
                .type("#dialog-answer", "North face.las")
                .click("#dialog-ok");
        window.sees("Moved, not committed yet")
                .click("#files-table > Ridge at dawn.jpg")
                .sees("Added, not committed yet");
        window.type("#metadata-key", "crew")
                .type("#metadata-value", "north")
                .click("#metadata-set")
                .sees("crew: north");
        window.type("#metadata-key", "camera")
                .type("#metadata-value", "B")
                .click("#metadata-set")
                .sees("camera: B");
        window.type("#message-box", "Second week: drone flights and a new site plan")
                .click("#files-table > Ridge at dawn.jpg");
        snap("window");
    }

    private void deliver(Survey survey, TestServer server, FaultyLink link) throws IOException {
        try (TestClient office =
                TestClient.in(temp.resolve("office")).using(server.uri(), tokenFor("office", server))) {
            office.browse("");
            Path plan =
                    FileTree.at(temp).randomFile("Site plan.pdf", 2_900_000, 9).resolve("Site plan.pdf");
            TransactionId id = office.gather(changes -> changes.add(List.of(plan), RemotePath.of("Quarry survey")));
            office.workspace().setMessage(id, "Mark the new access road");
            office.deliver(office.commit());
        }
        window.click("#gathering-commit").sees("Needs you");
        link.shape(Shape.of(1_500_000, Duration.ofMillis(20)));
        window.click("#page-files").click("#files-up").sees("They go into All files");
        add(survey.footage());
        commit("Drone footage, east slope");
        window.until(() -> assertThat(window.progress(".file-bar")).isGreaterThan(0.15));
        snap("outbox");
        link.shape(Shape.of(100_000, Duration.ZERO));
        window.click("#outbox-remedy").sees("Keep both");
        snap("conflict");
        window.press(KeyCode.ESCAPE)
                .click("#page-support")
                .click("#support-list > Second week: drone flights and a new site plan");
        snap("support");
        askForHelp();
        window.click("#page-outbox")
                .click("#outbox-remedy")
                .click("#conflict-keep-both")
                .sees("as revision 3");
    }

    private void askForHelp() throws IOException {
        window.click("#dossier-timeline-tab");
        snap("support-timeline");
        window.press(KeyCode.ESCAPE);
        snap("support-list");
        window.click("#support-doctor-tab").sees("attention");
        snap("doctor");
        window.host().willChoose(temp.resolve("help.zip"));
        window.click("#bundle-save");
        snap("bundle-save");
        window.click("#bundle-save-verb").sees("has been saved");
        window.host().willChoose(temp.resolve("help.zip"));
        window.click("#bundle-open").sees("Read-only").click("#support-transactions-tab");
        snap("bundle");
        window.click("#bundle-close").click("#settings-open");
        snap("settings");
        window.click("#settings-network-tab");
        snap("settings-network");
        window.click("#settings-limits-tab");
        snap("settings-limits");
        window.press(KeyCode.ESCAPE);
    }

    private void lookBack() throws IOException {
        window.click("#page-history").sees("218 changes");
        snap("history");
        window.click("#page-files").doubleClick("#files-table > Quarry survey").click("#files-table > Site plan.pdf");
        window.click("#files-versions").sees("Revision 1");
        snap("versions");
        window.press(KeyCode.ESCAPE)
                .click("#files-table > Site plan.pdf")
                .press(KeyCode.SHORTCUT, KeyCode.SHIFT, KeyCode.M)
                .sees("Into");
        snap("move");
        window.press(KeyCode.ESCAPE);
    }

    private static String tokenFor(String user, TestServer server) {
        byte[] request = TokenRequest.CODEC.encode(new TokenRequest(user, TokenRole.WRITE));
        return TokenInfo.CODEC
                .decode(server.call("POST", WireApi.TOKENS, request))
                .secret();
    }

    private void add(List<Path> sources) {
        window.host().willChoose(sources.toArray(Path[]::new));
        window.click("#drop-files").sees(sources.get(0).getFileName().toString());
    }

    private RunningWindow commit(String message) {
        return window.type("#message-box", message).click("#gathering-commit");
    }

    private void snap(String name) throws IOException {
        Fx.run(window::dismissNotices);
        if (IN_DOCS.contains(name)) {
            save(DOCS.resolve(name + ".png"), DARK_IN_DOCS.contains(name), 1240, 800);
        }
        String all = System.getProperty("pictures.all");
        if (all != null) {
            save(Path.of(all, name + "-light.png"), false, 1240, 800);
            save(Path.of(all, name + "-dark-small.png"), true, 1024, 700);
        }
    }

    private void snapForTutorial(String name) throws IOException {
        Fx.run(window::dismissNotices);
        save(DOCS.resolve("tutorial-" + name + ".png"), false, 1024, 700);
    }

    private void save(Path file, boolean dark, int width, int height) throws IOException {
        WindowAppearance appearance = window.part(WindowAppearance.class);
        Stage stage = window.stage();
        Fx.run(() -> {
            appearance.choose(dark ? WindowAppearance.Choice.DARK : WindowAppearance.Choice.LIGHT);
            stage.setWidth(width);
            stage.setHeight(height);
        });
        window.until(() -> assertThat(Fx.get(() -> appearance.dark().get() == dark
                        && Math.abs(stage.getScene().getWidth() - width) < 20))
                .isTrue());
        WaitForAsyncUtils.waitForFxEvents();
        WritableImage shot = Fx.get(() -> stage.getScene().snapshot(null));
        BufferedImage image =
                new BufferedImage((int) shot.getWidth(), (int) shot.getHeight(), BufferedImage.TYPE_INT_RGB);
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                image.setRGB(x, y, shot.getPixelReader().getArgb(x, y));
            }
        }
        Files.createDirectories(file.getParent());
        ImageIO.write(image, "png", file.toFile());
    }
}
