package dev.satchel.installer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AppFolderTest {
    @Test
    void anotherSystemGetsItsOwnJavaFxAndLauncherAndNoStaleJar(@TempDir Path root) throws IOException {
        ProjectLayout project = new ProjectLayout(root, "1.0.0");
        Path lib = project.program().resolveSibling("lib");
        for (Path file : List.of(
                lib.resolve("javafx-base-21.0.12.jar"),
                lib.resolve("javafx-base-21.0.12-linux.jar"),
                lib.resolve("stale.jar"),
                project.javafx().resolve("javafx-base-21.0.12-win.jar"),
                project.launcher("java.options"),
                project.launcher("window.options"),
                project.launcher("command.options"),
                project.launcher("satchel.cmd"),
                project.licence())) {
            Files.createDirectories(file.getParent());
            Files.createFile(file);
        }
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes()
                .put(Attributes.Name.CLASS_PATH, "lib/javafx-base-21.0.12.jar lib/javafx-base-21.0.12-linux.jar");
        new JarOutputStream(Files.newOutputStream(project.program()), manifest).close();
        Path app = root.resolve("app");

        new AppFolder(project, TargetPlatform.WINDOWS_X64).writeTo(app);

        assertThat(app.resolve("lib").toFile().list())
                .containsExactlyInAnyOrder("javafx-base-21.0.12.jar", "javafx-base-21.0.12-win.jar");
        assertThat(app.resolve("satchel.cmd")).exists();
        try (JarFile jar = new JarFile(app.resolve("satchel.jar").toFile())) {
            assertThat(jar.getManifest().getMainAttributes().getValue(Attributes.Name.CLASS_PATH))
                    .isEqualTo("lib/javafx-base-21.0.12.jar lib/javafx-base-21.0.12-win.jar");
        }
    }
}
