package dev.satchel.scope;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualExampleTest {
    @Test
    void theExampleRunsWithOnlyThisLibraryAndPrintsWhatThePageSays(@TempDir Path folder) throws Exception {
        String page = Files.readString(Path.of("../../docs/scope.md"));
        Path source = Files.writeString(folder.resolve("Survey.java"), block(page, "java"));
        Path library = Path.of(Transactions.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

        Process run = new ProcessBuilder(java, "-cp", library.toString(), source.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();

        assertThat(new String(run.getInputStream().readAllBytes(), UTF_8))
                .isEqualToNormalizingNewlines(block(page, "text"));
        assertThat(run.waitFor()).isZero();
    }

    private static String block(String page, String language) {
        Matcher block = Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
                .matcher(page);
        assertThat(block.find()).as("a %s block", language).isTrue();
        return block.group(1);
    }
}
