package dev.satchel.installer;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** Builds packages into {@code installer/target/packages}. Maven runs it when it is given {@code -Dpackages}. */
public final class Packager {
    private final ProjectLayout project;
    private final TargetPlatform host;
    private final ToolArguments arguments;

    private Packager(ProjectLayout project, TargetPlatform host) {
        this.project = project;
        this.host = host;
        String signer = System.getenv().getOrDefault("MAC_SIGNER", "");
        this.arguments = new ToolArguments(project, host, signer.isEmpty() ? null : signer);
    }

    /** Takes the checkout, the version and the formats. */
    public static void main(String[] words) throws IOException {
        TargetPlatform host = TargetPlatform.of(System.getProperty("os.name"), System.getProperty("os.arch"));
        try {
            new Packager(new ProjectLayout(Path.of(words[0]).normalize(), words[1]), host)
                    .build(PackageFormat.chosen(words[2], host));
        } catch (PackagingException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    private void build(List<PackageFormat> formats) throws IOException {
        FileUtils.deleteDirectory(project.work().toFile());
        Files.createDirectories(project.packages());
        if (!formats.equals(List.of(PackageFormat.PORTABLE))) {
            buildImage();
        }
        for (PackageFormat format : formats) {
            switch (format) {
                case PORTABLE -> buildPortables();
                case TAR -> buildTar();
                case DEB, RPM, MSI, MSI_MACHINE, DMG -> buildPackage(format);
            }
        }
    }

    private void buildImage() throws IOException {
        AppFolder app = new AppFolder(project, host);
        app.writeTo(arguments.app());
        if (host.isLinux()) {
            app.addSystemFiles(arguments.app());
        }
        Files.write(arguments.icon(), IconWriter.read(project.icon()).forPlatform(host));
        ProgramRunner.run(ProgramRunner.jdk("jlink", arguments.forRuntime()));
        ProgramRunner.run(ProgramRunner.jdk("jpackage", arguments.forImage(project.javaOptions())));
        if (host.isLinux()) {
            Files.copy(project.source("linux/Satchel"), arguments.image().resolve("bin/Satchel"), REPLACE_EXISTING);
        }
    }

    private void buildPackage(PackageFormat format) throws IOException {
        Path file = target(format, host);
        ProgramRunner.run(ProgramRunner.jdk("jpackage", arguments.forPackage(format)));
        try (Stream<Path> made = Files.list(arguments.destination(format))) {
            Files.move(made.findFirst().orElseThrow(), file);
        }
        if (host.isWindows()) {
            ProgramRunner.run(new ProcessBuilder(
                            "powershell",
                            "-NoProfile",
                            "-ExecutionPolicy",
                            "Bypass",
                            "-File",
                            project.source("windows/add-to-path.ps1").toString(),
                            file.toString(),
                            format == PackageFormat.MSI ? "user" : "machine")
                    .inheritIO());
        }
    }

    private void buildTar() throws IOException {
        // Not in bin, where it would collide with the window's launcher on a disk that ignores letter case.
        Path command = Files.createSymbolicLink(arguments.image().resolve("satchel"), Path.of("lib/app/satchel"));
        ArchiveWriter.tar(arguments.image(), target(PackageFormat.TAR, host));
        Files.delete(command);
    }

    private void buildPortables() throws IOException {
        for (TargetPlatform platform :
                List.of(TargetPlatform.WINDOWS_X64, TargetPlatform.MACOS_ARM64, TargetPlatform.MACOS_X64)) {
            Path folder = project.work().resolve(platform.label()).resolve(ToolArguments.NAME);
            new AppFolder(project, platform).writeTo(folder);
            ArchiveWriter.zip(folder, target(PackageFormat.PORTABLE, platform));
        }
    }

    private Path target(PackageFormat format, TargetPlatform platform) throws IOException {
        Path file = project.packages().resolve(format.fileName(project.version(), platform));
        Files.deleteIfExists(file);
        System.out.println("Writing " + file);
        return file;
    }
}
