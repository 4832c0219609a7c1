package dev.satchel.client.remotes.folder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.storage.disk.DurableFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class MountTablePropertiesTest {
    @Property(seed = "20261221", tries = 50)
    void aPointAwaitsAMountUntilItIsMounted(
            @ForAll @AlphaChars @Chars({' ', '#'}) @StringLength(min = 1, max = 20) String name,
            @ForAll boolean mounted)
            throws IOException {
        Path top = Files.createTempDirectory("mounts").toRealPath();
        try {
            Path point = Files.createDirectory(top.resolve("m" + name + "m"));
            String line = "//nas/share\t" + point.toString().replace(" ", "\\040") + "  cifs defaults 0 0\n";
            MountTable table = new MountTable(
                    Files.writeString(top.resolve("fstab"), "# Shares\n\n" + line),
                    Files.writeString(top.resolve("table"), mounted ? line : ""));

            assertThat(table.awaitsAMount(point)).isEqualTo(!mounted && File.separatorChar == '/');
            assertThat(table.awaitsAMount(top)).isFalse();
        } finally {
            DurableFiles.deleteTree(top);
        }
    }
}
