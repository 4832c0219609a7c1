package dev.satchel.testkit.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FaultyDiskTest {
    @TempDir
    Path folder;

    @Test
    void aPowerCutKeepsJustWhatWasForced() throws IOException {
        try (FaultyDisk disk = FaultyDisk.under(folder)) {
            Files.writeString(folder.resolve("synchronous"), "kept", CREATE, StandardOpenOption.SYNC);
            Files.move(Files.writeString(folder.resolve("draft"), "lost"), folder.resolve("renamed"));
            try (FileChannel file = FileChannel.open(folder.resolve("forced"), CREATE, WRITE)) {
                file.write(UTF_8.encode("kept"));
                file.force(false);
                file.write(UTF_8.encode("overwritten"), 2);
            }

            disk.cutPower();

            assertThatThrownBy(() -> Files.writeString(folder.resolve("late"), "x"))
                    .hasMessage("Input/output error");
        }
        assertThat(folder.resolve("synchronous")).hasContent("kept");
        assertThat(folder.resolve("forced")).hasContent("kept");
        assertThat(folder.resolve("renamed")).isEmptyFile();
    }

    @Test
    void aFullDiskRefusesGrowthBelowItsFolderUntilItIsHealed() throws IOException {
        Path inside = FileTree.at(folder.resolve("disk")).resolve("file");
        try (FaultyDisk disk = FaultyDisk.under(inside.getParent())) {
            disk.fillAfter(5);
            Files.writeString(inside, "12345");

            assertThatThrownBy(() -> Files.writeString(inside, "6", APPEND)).matches(LocalProblems::isDiskFull);
            Files.writeString(inside, "abc", WRITE);
            Files.writeString(folder.resolve("outside"), "any amount");

            disk.heal();
            assertThat(Files.writeString(inside, "6", APPEND)).hasContent("abc456");
            assertThat(disk.struck()).isOne();
        }
    }
}
