package dev.satchel.testkit.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.server.NetworkExposure;
import dev.satchel.server.http.PathPrefix;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.Rival;
import dev.satchel.testkit.TestServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("interop")
class RcloneTest {
    @Test
    void findsNoDifferenceOverWebDavUntilThereIsOne(@TempDir Path work) {
        FileTree local =
                FileTree.at(work.resolve("survey")).randomFiles(40, 1 << 20, 3).folder("empty");
        Stream.of("a+b", "a;b/f", "a%25b", "g#1", "<&>", "é ?.txt", "🎲.txt").forEach(name -> local.file(name, name));
        try (TestServer server = TestServer.startWith(
                work.resolve("server"),
                options -> options.withExposure(new NetworkExposure(null, false, PathPrefix.parse("/under/here"))))) {
            Rival upload = server.rival().folder("survey/empty");
            local.contents().keySet().stream()
                    .filter(path -> Files.isRegularFile(local.resolve(path)))
                    .forEach(path ->
                            upload.file("survey/" + path, Io.get(() -> Files.readAllBytes(local.resolve(path)))));
            upload.commit();
            String remote =
                    ":webdav,url='%s/under/here/files',bearer_token=%s:survey".formatted(server.uri(), server.token());

            assertThat(Programs.run(work, "rclone", "--config=", "check", "--download", "survey", remote))
                    .contains("0 differences found", "47 matching files");
            Programs.run(work, "rclone", "--config=", "copy", "--create-empty-src-dirs", remote, "copy");
            assertThat(FileTree.at(work.resolve("copy")).contents()).isEqualTo(local.contents());

            local.file("g#1", "longer");
            assertThat(Programs.attempt(work, "rclone", "--config=", "check", "survey", remote)
                            .output())
                    .contains("1 differences found");
        }
    }
}
