package dev.satchel.client.deliver.outbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a program of the system for a short answer, one that fits in a pipe. */
final class ProgramOutput {
    private static final Logger LOG = LoggerFactory.getLogger(ProgramOutput.class);

    private ProgramOutput() {}

    /** What it prints, untranslated. Empty if it is missing, fails, or is killed for taking longer than {@code limit}. */
    static Optional<String> of(List<String> command, Duration limit) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("LC_ALL", "C");
        try {
            Process process = builder.start();
            try (InputStream output = process.getInputStream()) {
                process.getOutputStream().close();
                if (process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS) && process.exitValue() == 0) {
                    // Reading to the end could wait for a child that has inherited the pipe.
                    return Optional.of(new String(output.readNBytes(output.available()), UTF_8));
                }
                LOG.debug("{} failed, or took too long", command.get(0));
            } finally {
                process.destroyForcibly();
            }
        } catch (IOException | InterruptedException e) {
            LOG.debug("{} could not be run: {}", command.get(0), e.toString());
        }
        return Optional.empty();
    }
}
