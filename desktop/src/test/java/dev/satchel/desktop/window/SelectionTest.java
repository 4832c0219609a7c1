package dev.satchel.desktop.window;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.desktop.window.session.BrowserLocation;
import dev.satchel.desktop.window.session.DropTarget;
import dev.satchel.protocol.RemotePath;
import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SelectionTest {
    @Test
    void rowsAreSelectedByMouseAndByKeys(@TempDir Path temp) {
        FileTree local = FileTree.at(temp.resolve("local"));
        List<Path> files = Stream.of("a", "b", "c", "d", "e")
                .map(name -> local.file(name, name).resolve(name))
                .toList();
        try (RunningWindow window = RunningWindow.on(temp.resolve("home"))) {
            window.sees("Nothing here yet");
            DropTarget drops = window.part(DropTarget.class);
            BrowserLocation place = window.part(BrowserLocation.class);
            Fx.run(() -> drops.add(files, RemotePath.ROOT));
            Consumer<String> selected = names -> await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(Fx.get(() -> place.selection().get().stream()
                                    .map(item -> item.path().name())
                                    .collect(joining())))
                            .isEqualTo(names));

            window.sees("5 changes").click("#files-table > b");
            selected.accept("b");
            window.press(KeyCode.DOWN);
            selected.accept("c");
            window.press(KeyCode.SHIFT, KeyCode.DOWN);
            selected.accept("cd");
            window.press(KeyCode.SHIFT, KeyCode.UP);
            selected.accept("c");
            window.press(KeyCode.SHIFT, KeyCode.HOME);
            selected.accept("abc");
            window.press(KeyCode.SHORTCUT, KeyCode.A);
            selected.accept("abcde");
            window.click("#files-table > d");
            selected.accept("d");
        }
    }
}
