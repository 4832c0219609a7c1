package dev.satchel.client.platform.disk;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells whether a file is on a card, a stick, a camera or a disc. For one thread. */
public final class RemovableDisks {
    private static final Pattern PORTABLE_FORMATS = Pattern.compile(
            "(?i)v?fat(12|16|32)?|msdos(fs)?|exfat|(fuse\\.)?(exfat|gvfsd-fuse|.*mtp.*|gphotofs)|iso9660|cd9660|cdfs|udf");
    private static final Pattern SHARES = Pattern.compile("(?i)nfs.*|cifs|smb.*|afpfs|webdav");
    private static final List<String> MOUNT_FOLDERS = List.of("/media/", "/run/media/", "/Volumes/");

    private final List<Path> named;
    private final Path devices;
    private final Map<Object, Boolean> byDisk = new HashMap<>();
    private final Map<Path, Boolean> byFolder = new HashMap<>();

    /** @param named folders that count as such whatever their disk is */
    public RemovableDisks(List<Path> named) {
        this(named, Path.of("/sys/dev/block"));
    }

    /** @param devices where Linux describes each block device, under its numbers */
    RemovableDisks(List<Path> named, Path devices) {
        this.named = named;
        this.devices = devices;
    }

    public boolean holds(Path file) {
        return named.stream().anyMatch(file::startsWith)
                || byFolder.computeIfAbsent(requireNonNullElse(file.getParent(), file), this::isOnRemovableDisk);
    }

    private boolean isOnRemovableDisk(Path folder) {
        try {
            Path real = folder.toRealPath();
            // Asking for a file store reads the table of mounts, so it is done once for each disk.
            Object disk = real.getFileSystem().supportedFileAttributeViews().contains("unix")
                    ? Files.getAttribute(real, "unix:dev")
                    : String.valueOf(real.getRoot());
            Boolean known = byDisk.get(disk);
            if (known == null) {
                FileStore store = Files.getFileStore(real);
                known = isRemovable(store.type(), real.toString())
                        || windowsCallsRemovable(store)
                        || (disk instanceof Long device && linuxCallsRemovable(device));
                byDisk.put(disk, known);
            }
            return known;
        } catch (IOException e) {
            return false;
        }
    }

    static boolean isRemovable(String format, String path) {
        return PORTABLE_FORMATS.matcher(format).matches()
                || (MOUNT_FOLDERS.stream().anyMatch(path::startsWith)
                        && !SHARES.matcher(format).matches());
    }

    boolean linuxCallsRemovable(long device) {
        long major = ((device >> 8) & 0xfff) | ((device >> 32) & ~0xfffL);
        long minor = (device & 0xff) | ((device >> 12) & 0xffffff00L);
        try {
            Path described = devices.resolve(major + ":" + minor).toRealPath();
            // A partition's folder lies in that of its disk.
            Path disk =
                    Files.exists(described.resolve("partition")) ? requireNonNull(described.getParent()) : described;
            Path cardType = disk.resolve("device/type");
            return disk.toString().contains("/usb")
                    || Files.readString(disk.resolve("removable")).strip().equals("1")
                    || (Files.exists(cardType)
                            && Files.readString(cardType).strip().equals("SD"));
        } catch (IOException notDescribed) {
            return false;
        }
    }

    private static boolean windowsCallsRemovable(FileStore store) throws IOException {
        try {
            return Boolean.TRUE.equals(store.getAttribute("volume:isRemovable"));
        } catch (UnsupportedOperationException notWindows) {
            return false;
        }
    }
}
