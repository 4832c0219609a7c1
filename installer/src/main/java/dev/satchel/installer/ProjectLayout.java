package dev.satchel.installer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The checkout that is packaged, and the places in it. */
record ProjectLayout(Path root, String version) {
    Path program() {
        return root.resolve("desktop/target/satchel.jar");
    }

    Path launcher(String name) {
        return root.resolve("desktop/src/main/launcher").resolve(name);
    }

    Path icon() {
        return root.resolve("desktop/src/main/resources/dev/satchel/desktop/window/icon.png");
    }

    Path licence() {
        return root.resolve("LICENSE");
    }

    Path source(String name) {
        return root.resolve("installer/src").resolve(name);
    }

    /** Where Maven has put JavaFX for the other systems. */
    Path javafx() {
        return root.resolve("installer/target/javafx");
    }

    /** Emptied at the start of each build. */
    Path work() {
        return root.resolve("installer/target/work");
    }

    Path packages() {
        return root.resolve("installer/target/packages");
    }

    /** The JVM options of the window's launcher. */
    List<String> javaOptions() throws IOException {
        return Stream.concat(
                        Files.readAllLines(launcher("java.options")).stream(),
                        Files.readAllLines(launcher("window.options")).stream())
                .filter(line -> line.startsWith("-"))
                .toList();
    }
}
