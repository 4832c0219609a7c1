package dev.satchel.client.platform.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemovableDisksTest {
    @ParameterizedTest
    @CsvSource({
        "vfat, /mnt/card/DCIM, true",
        "exFAT, E:\\DCIM, true",
        "fuse.gvfsd-fuse, /run/user/1000/gvfs/mtp, true",
        "ext4, /run/media/ann/stick, true",
        "apfs, /Volumes/Shoot, true",
        "smbfs, /Volumes/office, false",
        "ext4, /home/ann, false",
        "NTFS, C:\\Users, false"
    })
    void aCardIsKnownByItsFormatOrByWhereItIsMounted(String format, String path, boolean removable) {
        assertThat(RemovableDisks.isRemovable(format, path)).isEqualTo(removable);
    }

    @ParameterizedTest
    @DisabledOnOs(OS.WINDOWS)
    @CsvSource({"pci/usb2/sdb, 0, true", "pci/ata1/sdb, 1, true", "pci/ata1/sdb, 0, false"})
    void linuxDescribesTheDiskOfAPartition(String disk, String flag, boolean removable, @TempDir Path sys)
            throws IOException {
        Path partition = Files.createDirectories(sys.resolve(disk + "/sdb1"));
        Files.writeString(partition.resolve("partition"), "1\n");
        Files.writeString(sys.resolve(disk + "/removable"), flag + "\n");
        Files.createSymbolicLink(sys.resolve("8:17"), partition);

        assertThat(new RemovableDisks(List.of(), sys).linuxCallsRemovable(8 << 8 | 17))
                .isEqualTo(removable);
    }
}
