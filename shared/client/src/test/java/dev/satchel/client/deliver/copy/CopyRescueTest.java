package dev.satchel.client.deliver.copy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Home;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.SourceFile;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The file of a private copy, read with no journal. */
class CopyRescueTest {
    private static final TransactionId ID = new TransactionId("t");
    private final Map<String, byte[]> files = new LinkedHashMap<>();

    @TempDir
    Path folder;

    @Test
    void everyFileComesBackUnderItsNameWithItsTime() throws IOException {
        write(Map.of("a/é", 0, "a/b", CopyFormat.BLOCK_BYTES, "c", 2 * CopyFormat.BLOCK_BYTES + 1));

        SavedFiles saved = rescue("out");

        assertThat(saved.faults()).isEmpty();
        assertThat(whole("out")).containsExactlyInAnyOrderElementsOf(files.keySet());
        assertThat(Files.getLastModifiedTime(folder.resolve("out/t/c")).toMillis())
                .isEqualTo(1_000_000);
    }

    @Test
    void oneDamagedByteAnywhereCostsAtMostOneFileAndIsNeverPassedOff() throws IOException {
        Path copy = write(Map.of("a", 20, "b", 20, "c", 20));
        byte[] sound = Files.readAllBytes(copy);
        for (int at = 0; at < sound.length; at += 5) {
            byte[] damaged = sound.clone();
            damaged[at] ^= 0x10;
            Files.write(copy, damaged);

            SavedFiles saved = rescue("out" + at);

            assertThat(whole("out" + at))
                    .as("byte %d", at)
                    .hasSize(saved.files())
                    .hasSizeGreaterThanOrEqualTo(2);
            assertThat(saved.faults()).as("byte %d", at).hasSize(3 - saved.files());
        }
    }

    @Test
    void aCopyInFormatOneIsSavedAsItIs() throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve("home/copies")).resolve("old"), "end to end");

        assertThat(rescue("out").faults()).singleElement().asString().contains("Nothing says which files");

        assertThat(folder.resolve("out/old/unnamed-0.bin")).hasContent("end to end");
    }

    @Test
    void aFileInTheWayOfAFolderLosesNeither() throws IOException {
        write(Map.of("a", 5, "a/b", 6));

        assertThat(rescue("out").files()).isEqualTo(2);

        assertThat(folder.resolve("out/t/a")).hasBinaryContent(files.get("a"));
        assertThat(folder.resolve("out/file-b")).hasBinaryContent(files.get("a/b"));
    }

    private Path write(Map<String, Integer> sizes) throws IOException {
        Path copy = Files.createDirectories(folder.resolve("home/copies")).resolve("t.copy");
        Random random = new Random(1);
        try (FileChannel out = FileChannel.open(copy, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            for (String name : new TreeSet<>(sizes.keySet())) {
                byte[] content = new byte[sizes.get(name)];
                random.nextBytes(content);
                files.put(name, content);
                SourceFile source =
                        new SourceFile(Path.of("card", name), content.length, 1_000_000, false, random.nextLong());
                new CopyWriter(ID, out)
                        .append(
                                new PlacedSource(RemotePath.of(name), source),
                                new ByteArrayInputStream(content),
                                count -> {},
                                Cancellation.never());
            }
        }
        return copy;
    }

    private SavedFiles rescue(String into) {
        return CopyRescue.withoutJournal(new Home(folder.resolve("home")), folder.resolve(into), Cancellation.never());
    }

    /** The files that are there under their own names, each of which must have its own bytes. */
    private List<String> whole(String in) {
        List<String> found = files.keySet().stream()
                .filter(name -> Files.exists(folder.resolve(in + "/t/" + name)))
                .toList();
        found.forEach(name -> assertThat(folder.resolve(in + "/t/" + name)).hasBinaryContent(files.get(name)));
        return found;
    }
}
