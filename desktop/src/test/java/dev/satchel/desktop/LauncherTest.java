package dev.satchel.desktop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The script that starts the program, for what only a process of its own can show. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
    @TempDir
    Path folder;

    private record Run(int exit, String said) {}

    @BeforeEach
    void install() throws IOException {
        FileTree app = FileTree.at(folder.resolve("app"));
        for (String name : List.of("satchel", "java.options", "command.options")) {
            Files.copy(Path.of("src/main/launcher", name), app.resolve(name));
        }

        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        Stream.of(System.getProperty("java.class.path").split(":"))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(joining(" ")));
        new JarOutputStream(Files.newOutputStream(app.resolve("satchel.jar")), manifest).close();
    }

    @Test
    void anAccentedNameWorksInTheCLocale() throws Exception {
        FileTree sent = FileTree.at(folder.resolve("été")).file("naïve 🎲.txt", "accents");

        Run send = satchel("send", "été");
        Run get = satchel("get", "été", "--to", "back");

        assertThat(List.of(send, get)).allMatch(run -> run.exit() == 0);
        FileTree.at(folder.resolve("back/été")).assertSameAs(sent);
    }

    @Test
    void whatCannotBeReadInAnAddedFolderIsNamed() throws Exception {
        FileTree in = FileTree.at(folder.resolve("in"))
                .file("a.txt", "a")
                .file("secret.txt", "s")
                .folder("locked");
        Files.setPosixFilePermissions(in.resolve("secret.txt"), Set.of());
        Files.setPosixFilePermissions(in.resolve("locked"), Set.of());

        Run send = satchel("send", "in");

        assertThat(send.exit()).isOne();
        assertThat(send.said()).contains("Nothing was added", "not allowed", "in/secret.txt", "in/locked");
    }

    private Run satchel(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        if (System.getProperty("user.name").equals("root")) {
            // Without its right to read any file, root is held to permissions like anyone else.
            command.addAll(List.of("setpriv", "--bounding-set=-dac_override,-dac_read_search"));
        }
        command.addAll(List.of("sh", "app/satchel"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().keySet().retainAll(Set.of("PATH"));
        builder.environment()
                .putAll(Map.of(
                        "LC_ALL", "C",
                        "JAVA_HOME", System.getProperty("java.home"),
                        "SATCHEL_HOME", folder.resolve("home").toString(),
                        "SATCHEL_KEYCHAIN", "off",
                        "SATCHEL_OPTS", "-XX:TieredStopAtLevel=1"));
        Process process = builder.start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Run(process.waitFor(), said);
    }
}
