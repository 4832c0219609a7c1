package dev.satchel.installer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs other programs, with their messages shown. */
final class ProgramRunner {
    private ProgramRunner() {}

    /** A tool of the JDK that runs this build. */
    static ProcessBuilder jdk(String tool, List<String> arguments) {
        String program = Path.of(System.getProperty("java.home"), "bin", tool).toString();
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of(program), arguments.stream()).toList())
                .inheritIO();
        // Most of a package is jars, on which xz spends minutes for little.
        builder.environment().put("DPKG_DEB_COMPRESSOR_TYPE", "gzip");
        return builder;
    }

    static void run(ProcessBuilder program) throws IOException {
        int exit = program.start().onExit().join().exitValue();
        if (exit != 0) {
            throw new PackagingException(
                    "%s ended with %d. Its messages are above, and docs/installing.md says what each package needs."
                            .formatted(program.command().get(0), exit));
        }
    }
}
