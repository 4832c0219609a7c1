package dev.satchel.client.gather.ignore;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.gather.scan.IgnoreRules;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random ignore files leave out the same files as they do in Git. */
@Tag("interop")
class AgainstGitTest {
    private static final List<String> PARTS =
            List.of("a", "b", "ab", "*", "**", "?", "a*", "*b", "[a-b]", "[!a]", "[[:alpha:]]b", "f");
    private static final List<String> FOLDERS = List.of("", "a/", "ab/", "a/a/", "a/b/", "ab/a/", "a/b/ab/");

    @Test
    void theSameFilesAreKept(@TempDir Path root) throws Exception {
        Random random = new Random(1);
        Set<String> kept = new TreeSet<>();
        int cases = 300;
        for (int i = 0; i < cases; i++) {
            Path top = root.resolve("case" + i);
            for (String folder : FOLDERS) {
                Files.createFile(Files.createDirectories(top.resolve(folder)).resolve("f"));
                Files.createFile(top.resolve(folder).resolve("bb"));
            }
            Files.writeString(top.resolve(IgnoreFile.NAME), rules(random));
            Files.writeString(top.resolve("a").resolve(IgnoreFile.NAME), rules(random));
            walk(
                    root,
                    top,
                    new GitStyleRules(Settings.DEFAULTS).forNamed(List.of()).enter(top),
                    kept);
        }

        git(root, "init", "--quiet");
        assertThat(kept)
                .isEqualTo(
                        new TreeSet<>(git(root, "ls-files", "--others", "--exclude-per-directory=" + IgnoreFile.NAME)));
        assertThat(kept).hasSizeBetween(cases, cases * FOLDERS.size() * 2);
    }

    private static String rules(Random random) {
        return Stream.generate(() -> (random.nextInt(3) == 0 ? "!" : "")
                        + (random.nextInt(4) == 0 ? "/" : "")
                        + random.ints(1 + random.nextInt(3), 0, PARTS.size())
                                .mapToObj(PARTS::get)
                                .collect(joining("/"))
                        + (random.nextInt(4) == 0 ? "/" : ""))
                .limit(1 + random.nextInt(4))
                .collect(joining("\n"));
    }

    private static void walk(Path root, Path folder, IgnoreRules.InFolder rules, Set<String> kept) throws IOException {
        try (DirectoryStream<Path> entries =
                Files.newDirectoryStream(folder, entry -> !rules.ignores(entry, Files.isDirectory(entry)))) {
            for (Path entry : entries) {
                if (Files.isDirectory(entry)) {
                    walk(root, entry, rules.enter(entry), kept);
                } else {
                    kept.add(root.relativize(entry).toString());
                }
            }
        }
    }

    private static List<String> git(Path folder, String... arguments) throws Exception {
        Process git = new ProcessBuilder(
                        Stream.concat(Stream.of("git"), Stream.of(arguments)).toList())
                .directory(folder.toFile())
                .start();
        List<String> lines = git.inputReader().lines().toList();
        assertThat(git.waitFor()).isZero();
        return lines;
    }
}
