package dev.satchel.desktop.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.protocol.RemotePath;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.input.KeyCode;

/** Drops, scrolls and commits a large folder, and prints each step's longest hold in milliseconds. The benchmark starts it. */
public final class ManyFiles {
    private final Heartbeat heart;
    private final RunningWindow window;
    private final int files;

    private ManyFiles(RunningWindow window, Heartbeat heart, int files) {
        this.window = window;
        this.heart = heart;
        this.files = files;
    }

    /** Takes an empty folder, and the number of files. */
    public static void main(String[] arguments) {
        Path folder = Path.of(arguments[0]);
        int files = Integer.parseInt(arguments[1]);
        FileTree photos = FileTree.at(folder.resolve("photos"));
        IntStream.range(0, files).forEach(i -> photos.randomFile("IMG_" + i + ".dng", 200, i));
        startJavaFx();
        try (RunningWindow window = RunningWindow.on(folder.resolve("home"))
                        .sees("Connected")
                        .sees("Nothing here yet");
                Heartbeat heart = Fx.get(Heartbeat::new)) {
            new ManyFiles(window, heart, files).work(photos.root());
        } finally {
            Platform.exit();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // As the program starts it.
    private static void startJavaFx() {
        Thread.currentThread().setPriority(WindowApplication.PRIORITY);
        Fx.assertNothingFailed();
        Thread.currentThread().setPriority(Thread.NORM_PRIORITY);
    }

    private void work(Path photos) {
        String count = String.format("%,d", files);
        DropTarget drops = window.part(DropTarget.class);
        Fx.run(() -> drops.add(List.of(photos), RemotePath.ROOT));
        window.sees(count + " changes");
        report("drop");

        window.doubleClick("#files-table > photos").sees("IMG_2.dng");
        scroll("#files-table");
        window.click("Name").click("Name").seesNo("IMG_" + (files - 1) + ".dng");
        window.click("#gathering-unfold").sees("200 B, in photos");
        scroll("#gathering-list");
        window.click("#page-outbox")
                .click("#page-files")
                .press(KeyCode.SHORTCUT, KeyCode.A)
                .sees(count + " of " + count);
        report("browse");

        window.click("#gathering-commit")
                .sees("as revision 1")
                .click("#page-files")
                .seesNo("Added");
        scroll("#files-table");
        report("commit");
    }

    private void report(String step) {
        System.out.println(step + "=" + heart.takeLongestHold().toMillis());
    }

    /** From top to bottom in 200 frames, as by dragging the scroll bar. */
    private void scroll(String list) {
        Scene scene = window.stage().getScene();
        VirtualFlow<?> flow = (VirtualFlow<?>) Fx.get(() -> scene.lookup(list).lookup(".virtual-flow"));
        for (int frame = 1; frame <= 200; frame++) {
            double position = frame / 200.0;
            CompletableFuture<Boolean> drawn = new CompletableFuture<>();
            Runnable listener = () -> drawn.complete(true);
            Fx.run(() -> {
                scene.addPostLayoutPulseListener(listener);
                flow.setPosition(position);
                Platform.requestNextPulse();
            });
            drawn.join();
            Fx.run(() -> scene.removePostLayoutPulseListener(listener));
        }
        assertThat(Fx.get(() -> flow.getLastVisibleCell().getIndex())).isGreaterThanOrEqualTo(files - 2);
    }
}
