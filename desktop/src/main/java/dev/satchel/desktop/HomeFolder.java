package dev.satchel.desktop;

import dev.satchel.desktop.owner.Invocation;
import dev.satchel.protocol.ProblemCode;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Finds the folder with the journal, the settings, the log and the embedded server's data. */
final class HomeFolder {
    private HomeFolder() {}

    static Path of(@Nullable String option, Invocation invocation) {
        String given =
                option != null ? option : invocation.variable("SATCHEL_HOME").orElse(null);
        if (given == null) {
            return usual();
        }
        if (given.isEmpty()) {
            throw ProblemCode.INVALID_REQUEST.exception("--home is empty. Give a folder, or leave the option out.");
        }
        return invocation.path(given);
    }

    private static Path usual() {
        // Local, not roaming: a journal must not follow its user to another computer.
        return Path.of(dev.dirs.ProjectDirectories.from("", "", "Satchel").dataLocalDir);
    }
}
