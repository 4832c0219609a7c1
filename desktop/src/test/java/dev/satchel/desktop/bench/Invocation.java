package dev.satchel.desktop.bench;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A process to start, with the variables that it gets beside the few that any program needs. */
record Invocation(List<String> words, Map<String, String> variables) {
    private static final Set<String> INHERITED = Set.of("PATH", "HOME", "JAVA_HOME", "TMPDIR", "LANG", "LC_ALL");

    static Invocation of(Object... words) {
        return new Invocation(List.of(), Map.of()).and(words);
    }

    Invocation and(Object... more) {
        return new Invocation(
                Stream.concat(words.stream(), Stream.of(more).map(String::valueOf))
                        .toList(),
                variables);
    }

    /** With another value for an option that it has. */
    Invocation replacing(String option, Object value) {
        List<String> changed = new ArrayList<>(words);
        changed.set(words.indexOf(option) + 1, value.toString());
        return new Invocation(changed, variables);
    }

    Invocation with(Map<String, String> more) {
        Map<String, String> all = new HashMap<>(variables);
        all.putAll(more);
        return new Invocation(words, all);
    }

    /** The user's own remote, proxy and keys never reach it. */
    Process start(Path out, Path err) {
        ProcessBuilder builder = new ProcessBuilder(words)
                .redirectInput(new File("/dev/null"))
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().retainAll(INHERITED);
        builder.environment().putAll(variables);
        try {
            return builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "'" + words.get(0) + "' cannot be started. Install it, or leave it out with --peers.", e);
        }
    }
}
