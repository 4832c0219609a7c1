package dev.satchel.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The example project's job number, built from its sources as a jar of its own. */
public final class ExampleExtension {
    private static final Path SOURCES = Path.of("../installer/src/example/src/main");

    private ExampleExtension() {}

    public static void installIn(Path home, Path scratch) throws IOException {
        Path classes = FileTree.at(scratch).root();
        Path sources = SOURCES.resolve("java/org/example/jobs");
        run(
                "javac",
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                classes,
                sources.resolve("JobNumberRule.java"),
                sources.resolve("JobNumberPanel.java"));
        Path jar = Files.createDirectories(home.resolve("extensions")).resolve("jobs.jar");
        run("jar", "--create", "--file", jar, "-C", classes, ".", "-C", SOURCES.resolve("resources"), ".");
    }

    private static void run(String tool, Object... arguments) {
        StringWriter said = new StringWriter();
        PrintWriter out = new PrintWriter(said);
        int exit = java.util.spi.ToolProvider.findFirst(tool)
                .orElseThrow()
                .run(out, out, Stream.of(arguments).map(Object::toString).toArray(String[]::new));
        assertThat(exit).as("%s", said).isZero();
    }
}
