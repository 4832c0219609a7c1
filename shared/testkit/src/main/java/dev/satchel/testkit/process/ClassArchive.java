package dev.satchel.testkit.process;

import static java.util.stream.Collectors.joining;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.spi.ToolProvider;

/**
 * Class data sharing for programs that are started hundreds of times. The first ones list the classes that they load,
 * and those that start after {@link #dump} map them from an archive. Any thread may use it.
 */
public final class ClassArchive {
    private final Path folder;
    private final String classPath;
    private final List<Path> lists = new CopyOnWriteArrayList<>();
    private volatile boolean dumped;

    public ClassArchive(Path folder) {
        this.folder = FileTree.at(folder).root();
        List<String> entries = List.of(System.getProperty("java.class.path").split(File.pathSeparator));
        this.classPath = entries.stream()
                .map(entry -> Files.isDirectory(Path.of(entry)) ? jarOf(entry, entries.indexOf(entry)) : entry)
                .collect(joining(File.pathSeparator));
    }

    public List<String> javaOptions() {
        return List.of("-cp", classPath, dumped ? archiveOption() : "-XX:DumpLoadedClassList=" + newList());
    }

    /** Call it once the programs have done each kind of work. It does nothing the second time. */
    public synchronized void dump() {
        if (dumped) {
            return;
        }
        Io.run(() -> {
            Path all = Files.write(folder.resolve("all.classes"), listedClasses());
            Path log = folder.resolve("dump.log");
            int exit = new ProcessBuilder(
                            JavaProcess.JAVA,
                            "-Xshare:dump",
                            "-XX:+UseSerialGC",
                            "-XX:SharedClassListFile=" + all,
                            archiveOption(),
                            "-cp",
                            classPath)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start()
                    .waitFor();
            if (exit != 0) {
                throw new IOException("Java could not archive the classes; see " + log);
            }
        });
        dumped = true;
    }

    private Path newList() {
        Path list = folder.resolve(UUID.randomUUID() + ".classes");
        lists.add(list);
        return list;
    }

    private Set<String> listedClasses() throws IOException {
        Set<String> classes = new LinkedHashSet<>();
        for (Path list : lists) {
            List<String> lines = Files.exists(list) ? Files.readAllLines(list) : List.of();
            // The last line may be half written. Ids hold in one list only, and other loaders' classes need them.
            lines.stream()
                    .limit(Math.max(0, lines.size() - 1))
                    .filter(line -> !line.contains(" source: "))
                    .forEach(line -> classes.add(line.replaceFirst(" id: \\d+$", "")));
        }
        return classes;
    }

    private String archiveOption() {
        return "-XX:SharedArchiveFile=" + folder.resolve("classes.jsa");
    }

    /** Java archives only classes that come from a jar. */
    private String jarOf(String classes, int number) {
        String jar = folder.resolve(number + ".jar").toString();
        if (ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, "-c0Mf", jar, "-C", classes, ".")
                != 0) {
            throw new IllegalStateException("Could not pack " + classes);
        }
        return jar;
    }
}
