package dev.satchel.desktop.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Writes a class data sharing archive, from which Java starts far sooner. It fits only this copy of the program. */
@Command(name = "archive-classes", description = "Makes this copy of Satchel start sooner.")
final class ArchiveClassesCommand implements CliCommand {
    private static final String TRAINING = "dev.satchel.desktop.ClassArchiveTraining";

    @Override
    public ExitCode run(CommandContext context) {
        String jar = System.getProperty("java.class.path");
        Path archive = Path.of(jar).toAbsolutePath().resolveSibling("classes.jsa");
        try {
            Path scratch = Files.createTempDirectory(archive.getParent(), "training");
            try {
                Path list = scratch.resolve("classes");
                Path made = scratch.resolve("classes.jsa");
                java(
                        "-XX:DumpLoadedClassList=" + list,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        jar,
                        TRAINING,
                        scratch.toString());
                java("-Xshare:dump", "-XX:SharedClassListFile=" + list, "-XX:SharedArchiveFile=" + made, "-cp", jar);
                Files.move(made, archive, StandardCopyOption.REPLACE_EXISTING);
            } finally {
                DurableFiles.deleteTree(scratch);
            }
        } catch (IOException e) {
            throw LocalProblems.of(archive, e);
        }
        context.output()
                .result("archive", archive)
                .line("Wrote " + archive + ". Do this again if you move Satchel or update Java.");
        return ExitCode.DONE;
    }

    private static void java(String... arguments) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of(java), Stream.of(arguments)).toList())
                .redirectErrorStream(true)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw ProblemCode.UNSUPPORTED.exception(
                    "The classes cannot be archived (%s). Satchel works without that.",
                    said.substring(said.lastIndexOf('\n') + 1));
        }
    }
}
