package dev.satchel.desktop;

import dev.satchel.client.Home;
import dev.satchel.desktop.owner.ProcessInvocation;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.SettingsFile;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Each operating system's standard folders for data, settings, logs and the administrator's preset. */
record UsualFolders(String osName, Path userHome, Function<String, Optional<String>> variables) {
    /** The home that {@code option}, the environment or the system chooses. */
    static Home homeFor(@Nullable String option, ProcessInvocation invocation) {
        String given =
                option != null ? option : invocation.variable("SATCHEL_HOME").orElse(null);
        if (given != null && given.isEmpty()) {
            throw ProblemCode.INVALID_REQUEST.exception("--home is empty. Give a folder, or leave the option out.");
        }
        String osName = System.getProperty("os.name");
        // Java takes the user's home from the system's list of users, which a container's user may not be in.
        Optional<String> variable = osName.startsWith("Windows") ? Optional.empty() : invocation.variable("HOME");
        return new UsualFolders(osName, Path.of(variable.orElse(System.getProperty("user.home"))), invocation::variable)
                .home(given == null ? null : invocation.path(given));
    }

    /** A home that is not the usual one keeps its settings and logs inside itself. */
    Home home(@Nullable Path chosen) {
        Home usual = usual();
        if (chosen == null || chosen.normalize().equals(usual.folder())) {
            return usual;
        }
        Home own = new Home(chosen);
        return new Home(own.folder(), own.settings(), own.logs(), usual.preset());
    }

    private Home usual() {
        if (osName.startsWith("Windows")) {
            // Windows copies the roaming folder between computers. That suits the settings, but not the journal.
            Path data = place("LOCALAPPDATA", "AppData/Local").resolve("Satchel");
            return places(
                    data,
                    place("APPDATA", "AppData/Roaming").resolve("Satchel"),
                    data.resolve("logs"),
                    place("ProgramData", "C:/ProgramData").resolve("Satchel"));
        }
        if (osName.startsWith("Mac")) {
            String support = "Library/Application Support/Satchel";
            return places(
                    userHome.resolve(support),
                    userHome.resolve(support),
                    userHome.resolve("Library/Logs/Satchel"),
                    userHome.resolve("/" + support));
        }
        return places(
                place("XDG_DATA_HOME", ".local/share").resolve("satchel"),
                place("XDG_CONFIG_HOME", ".config").resolve("satchel"),
                place("XDG_STATE_HOME", ".local/state").resolve("satchel"),
                userHome.resolve("/etc/satchel"));
    }

    private Home places(Path data, Path settings, Path logs, Path preset) {
        return new Home(
                data,
                settings.resolve(SettingsFile.NAME),
                logs,
                place("SATCHEL_PRESET", preset.resolve(SettingsFile.NAME).toString()));
    }

    /** A variable that holds no absolute path counts as not set. */
    private Path place(String variable, String otherwise) {
        return variables
                .apply(variable)
                .map(userHome.getFileSystem()::getPath)
                .filter(Path::isAbsolute)
                .orElse(userHome.resolve(otherwise));
    }
}
