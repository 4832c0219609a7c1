package dev.satchel.desktop.owner;

import dev.satchel.protocol.ProblemCode;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One run of {@code satchel}: all that a command may know about the process that the user started.
 *
 * @param requestId stays the same when the command is run again after its owner has ended
 */
public record ProcessInvocation(
        String requestId,
        List<String> arguments,
        Path workingFolder,
        Map<String, String> environment,
        TerminalInfo terminal) {

    public static ProcessInvocation ofThisProcess(List<String> arguments) {
        // Unique within one home, which is enough. A random UUID would take longer than the rest of forwarding.
        String requestId = String.join(
                "-",
                Long.toHexString(System.currentTimeMillis()),
                Long.toHexString(ProcessHandle.current().pid()),
                Long.toHexString(System.nanoTime()));
        return new ProcessInvocation(
                requestId, arguments, Path.of("").toAbsolutePath(), System.getenv(), TerminalInfo.ofThisProcess());
    }

    /** A local path as the user typed it. A leading tilde is their own folder, since shells leave it in {@code --to=~/a}. */
    public Path path(String typed) {
        try {
            boolean tilde = typed.startsWith("~/") && !Files.exists(workingFolder.resolve("~"));
            return tilde
                    ? Path.of(variable("HOME").orElse(System.getProperty("user.home")), typed.substring(2))
                    : workingFolder.resolve(typed);
        } catch (InvalidPathException e) {
            throw ProblemCode.LOCAL_FILE.exception("'%s' cannot be a path here (%s). Check it.", typed, e.getReason());
        }
    }

    /** Without the line break that comes with a token which was pasted, or read from a file. */
    public Optional<String> token() {
        return variable("SATCHEL_TOKEN").map(String::strip);
    }

    /** An environment variable. One that is empty counts as not set. */
    public Optional<String> variable(String name) {
        String value = environment.getOrDefault(name, "");
        return value.isEmpty() ? Optional.empty() : Optional.of(value);
    }
}
