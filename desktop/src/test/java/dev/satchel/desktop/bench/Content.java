package dev.satchel.desktop.bench;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import com.google.common.io.ByteStreams;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.io.BufferedOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Makes content that no run has seen before, so that nothing is spared by deduplication. */
final class Content {
    private static final int FILES_A_FOLDER = 100;
    private static final List<String> EVENTS = List.of(
            "INFO,GET,/survey/tiles", "INFO,PUT,/survey/scans", "WARN,GET,/archive/photos", "INFO,POST,/reports");

    /** How many files there are at or below a path, and their size. */
    record Tally(long files, long bytes) {
        static Tally of(Path top) {
            LongSummaryStatistics sizes = below(top).stream()
                    .mapToLong(file -> Io.get(() -> Files.size(file)))
                    .summaryStatistics();
            return new Tally(sizes.getCount(), sizes.getSum());
        }
    }

    private final SplittableRandom random = new SplittableRandom(new SecureRandom().nextLong());

    /** A folder that holds one file of random bytes, called {@code file}. */
    Path large(Path folder, long bytes) {
        return FileTree.at(folder).randomFile("file", bytes, random.nextLong()).root();
    }

    Path small(Path folder, int count, int least, int most) {
        FileTree tree = FileTree.at(folder);
        for (int i = 0; i < count; i++) {
            tree.randomFile(
                    "folder-" + i / FILES_A_FOLDER + "/file-" + i, random.nextInt(least, most + 1), random.nextLong());
        }
        return folder;
    }

    /** A folder that holds a request log in CSV, whose lines all differ. */
    Path text(Path folder, long bytes) {
        Path file = FileTree.at(folder).resolve("file");
        Io.run(() -> {
            try (Writer out = Files.newBufferedWriter(file)) {
                long time = System.currentTimeMillis();
                for (long left = bytes; left > 0; time += random.nextInt(50)) {
                    String line = Instant.ofEpochMilli(time) + "," + EVENTS.get(random.nextInt(EVENTS.size())) + "/"
                            + random.nextInt(100_000) + ",user" + random.nextInt(500) + ",200,"
                            + random.nextInt(1 << 20) + "\n";
                    out.write(line);
                    left -= line.length();
                }
            }
        });
        return folder;
    }

    /** Writes the file again with 1 KiB more in its middle. */
    void insertInto(Path file) {
        Path edited = file.resolveSibling("edited");
        Io.run(() -> {
            try (InputStream in = Files.newInputStream(file);
                    OutputStream out = new BufferedOutputStream(Files.newOutputStream(edited), 1 << 20)) {
                ByteStreams.copy(ByteStreams.limit(in, Files.size(file) / 2), out);
                out.write(FileTree.bytes(1024, random.nextLong()));
                in.transferTo(out);
            }
            Files.move(edited, file, REPLACE_EXISTING);
        });
    }

    static void requireSame(Path source, Path copy) {
        boolean same = Tally.of(source).equals(Tally.of(copy))
                && below(source).stream()
                        .allMatch(file ->
                                Io.get(() -> Files.mismatch(file, copy.resolve(source.relativize(file)))) < 0);
        if (!same) {
            throw new IllegalStateException(copy + " differs from " + source);
        }
    }

    private static List<Path> below(Path top) {
        return Io.get(() -> {
            try (Stream<Path> paths = Files.walk(top)) {
                return paths.filter(Files::isRegularFile).toList();
            }
        });
    }
}
