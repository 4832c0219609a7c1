package dev.satchel.client;

import dev.satchel.storage.settings.SettingsFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where one user's client keeps things. This is for Satchel's own program, and any release may change it.
 *
 * @param folder holds the journal, the secrets and the private copies
 * @param settings the user's settings file
 * @param logs the folder of the log files
 * @param preset an administrator's settings file, whose values hold unless the user's has others
 */
public record Home(
        Path folder, Path settings, Path logs, @Nullable Path preset) {
    public Home {
        folder = folder.toAbsolutePath().normalize();
    }

    /** With everything in the one folder, and no preset. */
    public Home(Path folder) {
        this(folder, folder.resolve(SettingsFile.NAME), folder.resolve("logs"), null);
    }
}
