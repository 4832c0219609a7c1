package dev.satchel.client.remotes.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** What Linux is set up to mount, and what it has mounted. Other systems remove a share's folder with the share. */
record MountTable(Path configured, Path mounted) {
    static MountTable ofSystem() {
        return new MountTable(Path.of("/etc/fstab"), Path.of("/proc/self/mounts"));
    }

    /** Whether the folder lies at or below a mount point on which nothing is mounted. */
    boolean awaitsAMount(Path folder) {
        try {
            Set<String> waiting = pointsIn(configured);
            waiting.removeAll(pointsIn(mounted));
            String place = folder.toRealPath() + "/";
            return waiting.stream().anyMatch(point -> place.startsWith(point + "/"));
        } catch (IOException noSuchTables) {
            return false;
        }
    }

    private static Set<String> pointsIn(Path table) throws IOException {
        return new String(Files.readAllBytes(table), UTF_8)
                .lines()
                .map(line -> line.strip().split("\\s+"))
                .filter(fields -> fields.length > 2 && !fields[0].startsWith("#") && fields[1].startsWith("/"))
                .map(fields -> fields[1].replace("\\040", " ").replaceFirst("/+$", ""))
                .filter(point -> !point.isEmpty())
                .collect(Collectors.toCollection(HashSet::new));
    }
}
