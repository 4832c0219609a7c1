package dev.satchel.desktop.window.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Item;
import dev.satchel.desktop.window.Models;
import dev.satchel.protocol.Sha256;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ViewingCopiesTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @Test
    void aSweepDeletesOnlyWhatSatchelWroteAndIsUnchanged() throws IOException {
        OpenedFolder opened = new OpenedFolder(temp);
        Path untouched = keep(opened, "untouched.txt", "one");
        Path original = keep(opened, "report.txt", "two");
        Path edit = Files.writeString(original.resolveSibling("report, edited.txt"), "my edit");
        Path twin = Files.copy(original, original.resolveSibling("my twin.txt"));
        Path changed = edit(keep(opened, "changed.txt", "three"), "THREE");
        age();
        Path fresh = keep(opened, "fresh.txt", "four");

        assertThat(opened.sweep()).isTrue();

        assertThat(untouched.getParent()).doesNotExist();
        assertThat(original).doesNotExist();
        assertThat(edit).hasContent("my edit");
        assertThat(twin).hasContent("two");
        assertThat(changed).hasContent("THREE");
        assertThat(fresh).hasContent("four");
    }

    @Test
    void aFolderOfTheFirstReleaseIsKeptUnlessItIsProvedUntouched() throws IOException {
        FileTree tree = FileTree.at(temp)
                .file(firstReleaseFolder("one") + "/a.txt", "one")
                .file(firstReleaseFolder("two") + "/a.txt", "edited")
                .file(firstReleaseFolder("three") + "/a.txt", "three")
                .file(firstReleaseFolder("three") + "/b.txt", "my edit")
                .file("0b1e7c52-7d1f-4a/a.txt", "of unknown digest");
        age();

        assertThat(new OpenedFolder(temp).sweep()).isTrue();

        assertThat(tree.resolve(firstReleaseFolder("one"))).doesNotExist();
        assertThat(tree.resolve(firstReleaseFolder("two") + "/a.txt")).hasContent("edited");
        assertThat(tree.resolve(firstReleaseFolder("three")).toFile().list()).containsOnly("a.txt", "b.txt");
        assertThat(tree.resolve("0b1e7c52-7d1f-4a/a.txt")).exists();
    }

    @Test
    void anEditedCopyIsNeitherShownAsTheRemotesFileNorReplaced() throws IOException {
        models.server().rival().file(models.path("report.txt"), "as delivered").commit();
        Item item = models.select("report.txt").get(0);
        Path first = open(item);
        assertThat(open(item)).isEqualTo(first);
        edit(first, "my edit");

        assertThat(open(item)).hasContent("as delivered").hasFileName("report.txt");
        assertThat(first).hasContent("my edit");
    }

    @Test
    void anotherFileAtTheSourcesPathIsNotTakenForTheOneThatWasAdded() {
        FileTree card = FileTree.at(temp).file("a.jpg", "first");
        models.server().rival().folder(models.folder().toString()).commit();
        models.gather(changes -> changes.add(List.of(card.resolve("a.jpg")), models.folder()));
        Item item = models.select("a.jpg").get(0);
        assertThat(ViewingCopies.sourceDiffers(item)).isFalse();

        card.file("a.jpg", "the second");

        assertThat(ViewingCopies.sourceDiffers(item)).isTrue();
    }

    private Path open(Item item) {
        return models.get(ViewingCopies.class)
                .of(item, models.get(CurrentRemote.class).get().browser(), Cancellation.never());
    }

    private static Path keep(OpenedFolder opened, String name, String text) throws IOException {
        return opened.keep(Files.writeString(opened.newFetch(), text), name);
    }

    private static Path edit(Path copy, String text) throws IOException {
        assertThat(copy.toFile().setWritable(true)).isTrue();
        return Files.writeString(copy, text);
    }

    private static String firstReleaseFolder(String content) {
        return Sha256.of(content.getBytes(UTF_8)).toString().substring(0, 16);
    }

    private void age() throws IOException {
        for (Path folder : MoreFiles.listFiles(temp)) {
            Files.setLastModifiedTime(folder, FileTime.from(Instant.now().minus(Duration.ofDays(2))));
        }
    }
}
