package dev.satchel.desktop.window.theme;

import static java.nio.charset.StandardCharsets.UTF_8;

import atlantafx.base.util.PlatformUtils;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the desktop whether it is dark. JavaFX 21 cannot, so this runs each system's own tool. */
final class SystemAppearance {
    private static final Logger LOG = LoggerFactory.getLogger(SystemAppearance.class);
    private static final String PERSONALIZE = "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Themes\\Personalize";

    private SystemAppearance() {}

    /** False too where it cannot be read. */
    static boolean isDark() {
        if (PlatformUtils.isMac()) {
            return output("defaults", "read", "-g", "AppleInterfaceStyle").contains("dark");
        }
        if (PlatformUtils.isWindows()) {
            return output("reg", "query", PERSONALIZE, "/v", "AppsUseLightTheme")
                    .contains("0x0");
        }
        return Stream.of("color-scheme", "gtk-theme")
                .anyMatch(key -> output("gsettings", "get", "org.gnome.desktop.interface", key)
                        .contains("dark"));
    }

    private static String output(String... command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            try (InputStream output = process.getInputStream()) {
                return process.waitFor(1, TimeUnit.SECONDS)
                        ? new String(output.readAllBytes(), UTF_8).toLowerCase(Locale.ROOT)
                        : "";
            } finally {
                process.destroy();
            }
        } catch (IOException | InterruptedException e) {
            LOG.debug("{} did not tell the system's appearance: {}", command[0], e.toString());
            return "";
        }
    }
}
