package dev.satchel.installer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** Lays out the program for one platform: its jar, the libraries, and the console launcher. */
record AppFolder(ProjectLayout project, TargetPlatform platform) {
    private static final Pattern NATIVE_JAVAFX = Pattern.compile("(lib/javafx-[a-z]+-[0-9.]+-)[a-z0-9-]+\\.jar");

    void writeTo(Path folder) throws IOException {
        Files.createDirectories(folder.resolve("lib"));
        Path jar = Files.copy(project.program(), folder.resolve("satchel.jar"));
        try (FileSystem inside = FileSystems.newFileSystem(jar)) {
            copyLibraries(inside.getPath(JarFile.MANIFEST_NAME), folder);
        }
        for (String name : List.of(
                "java.options",
                "window.options",
                "command.options",
                platform.isWindows() ? "satchel.cmd" : "satchel")) {
            Files.copy(project.launcher(name), folder.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
        }
        Files.copy(project.licence(), folder.resolve("LICENSE"));
    }

    /** Adds the desktop entry, icon, man page and completion for Linux. The program itself writes the last two. */
    void addSystemFiles(Path folder) throws IOException {
        Path system = folder.resolve("system");
        PathUtils.copyDirectory(project.source("linux/system"), system, StandardCopyOption.COPY_ATTRIBUTES);
        Files.write(
                system.resolve("satchel.png"), IconWriter.read(project.icon()).png(256));
        save(system.resolve("satchel.1"), "help", "--man");
        save(system.resolve("satchel.bash"), "completion");
    }

    /** Copies only the jars that the manifest lists, as an old build may have left others in the folder. */
    private void copyLibraries(Path manifestFile, Path folder) throws IOException {
        Manifest manifest = new Manifest(new ByteArrayInputStream(Files.readAllBytes(manifestFile)));
        List<String> classPath = new ArrayList<>();
        for (String library : manifest.getMainAttributes()
                .getValue(Attributes.Name.CLASS_PATH)
                .split(" ")) {
            String wanted = NATIVE_JAVAFX.matcher(library).replaceFirst("$1" + platform.javafx + ".jar");
            Path source = wanted.equals(library)
                    ? project.program().resolveSibling(library)
                    : project.javafx().resolve(Path.of(wanted).getFileName());
            Files.copy(source, folder.resolve(wanted));
            classPath.add(wanted);
        }
        manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, String.join(" ", classPath));
        try (OutputStream out = Files.newOutputStream(manifestFile)) {
            manifest.write(out);
        }
    }

    private void save(Path file, String... command) throws IOException {
        List<String> arguments = Stream.concat(
                        Stream.of("-jar", project.program().toString()), Stream.of(command))
                .toList();
        ProgramRunner.run(ProgramRunner.jdk("java", arguments).redirectOutput(file.toFile()));
    }
}
