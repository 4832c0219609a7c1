package dev.satchel.installer;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.UnixStat;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;

/** Packs a folder, under its own name, with the modes and links that a Unix system needs. */
final class ArchiveWriter {
    private static final int PROGRAM = 0755;
    private static final int DOCUMENT = 0644;

    private ArchiveWriter() {}

    static void tar(Path folder, Path archive) throws IOException {
        try (TarArchiveOutputStream out =
                new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(archive), 1 << 16))) {
            out.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (Path path : contents(folder)) {
                TarArchiveEntry entry;
                if (Files.isSymbolicLink(path)) {
                    entry = new TarArchiveEntry(name(folder, path), TarConstants.LF_SYMLINK);
                    entry.setLinkName(Files.readSymbolicLink(path).toString());
                } else {
                    entry = new TarArchiveEntry(name(folder, path));
                    entry.setSize(Files.size(path));
                }
                entry.setMode(mode(path));
                out.putArchiveEntry(entry);
                if (!Files.isSymbolicLink(path)) {
                    Files.copy(path, out);
                }
                out.closeArchiveEntry();
            }
        }
    }

    static void zip(Path folder, Path archive) throws IOException {
        try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(archive)) {
            // Nearly all of it is jars, which are compressed already.
            out.setLevel(Deflater.BEST_SPEED);
            for (Path path : contents(folder)) {
                ZipArchiveEntry entry = new ZipArchiveEntry(name(folder, path));
                entry.setUnixMode(UnixStat.FILE_FLAG | mode(path));
                out.putArchiveEntry(entry);
                Files.copy(path, out);
                out.closeArchiveEntry();
            }
        }
    }

    private static List<Path> contents(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(path -> !Files.isDirectory(path, NOFOLLOW_LINKS))
                    .sorted()
                    .toList();
        }
    }

    private static String name(Path folder, Path path) {
        return folder.getFileName() + "/" + folder.relativize(path);
    }

    private static int mode(Path path) {
        return Files.isExecutable(path) ? PROGRAM : DOCUMENT;
    }
}
