package dev.satchel.client.remotes.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MountTableTest {
    @Test
    void aFolderBelowAMountPointWaitsUntilSomethingIsMountedThere(@TempDir Path temporary) throws IOException {
        Path top = temporary.toRealPath();
        Path inside = Files.createDirectories(top.resolve("my share/projects"));
        Path beside = Files.createDirectories(top.resolve("my share 2"));
        String line = "//nas/files " + top + "/my\\040share cifs defaults 0 0\n";
        Path configured =
                Files.writeString(top.resolve("fstab"), "# a comment\n/dev/sda1 / ext4 defaults 0 1\n" + line);
        Path mounted = Files.writeString(top.resolve("mounts"), "");
        MountTable table = new MountTable(configured, mounted);

        assertThat(table.awaitsAMount(inside)).isTrue();
        assertThat(table.awaitsAMount(beside)).isFalse();

        Files.writeString(mounted, line);
        assertThat(table.awaitsAMount(inside)).isFalse();
    }
}
