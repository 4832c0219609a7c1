package dev.satchel.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.satchel.client.Home;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UsualFoldersTest {
    @Test
    void windowsKeepsTheJournalOnThisComputerAndLetsTheSettingsRoam() throws IOException {
        assertThat(places(
                        Configuration.windows(),
                        "Windows 11",
                        "C:\\Users\\Zoë",
                        Map.of("APPDATA", "\\\\files\\zoe\\Roaming"),
                        null))
                .containsExactly(
                        "C:\\Users\\Zoë\\AppData\\Local\\Satchel",
                        "\\\\files\\zoe\\Roaming\\Satchel\\settings.conf",
                        "C:\\Users\\Zoë\\AppData\\Local\\Satchel\\logs",
                        "C:\\ProgramData\\Satchel\\settings.conf");
    }

    @Test
    void aMacUsesItsLibraries() throws IOException {
        assertThat(places(Configuration.osX(), "Mac OS X", "/Users/a", Map.of(), null))
                .containsExactly(
                        "/Users/a/Library/Application Support/Satchel",
                        "/Users/a/Library/Application Support/Satchel/settings.conf",
                        "/Users/a/Library/Logs/Satchel",
                        "/Library/Application Support/Satchel/settings.conf");
    }

    @Test
    void linuxFollowsXdgEvenWhenTheUsualHomeIsNamed() throws IOException {
        assertThat(places(
                        Configuration.unix(),
                        "Linux",
                        "/home/a",
                        Map.of("XDG_DATA_HOME", "/big", "XDG_CONFIG_HOME", "relative"),
                        "/big/satchel"))
                .containsExactly(
                        "/big/satchel",
                        "/home/a/.config/satchel/settings.conf",
                        "/home/a/.local/state/satchel",
                        "/etc/satchel/settings.conf");
    }

    @Test
    void aHomeOfOnesOwnHoldsAllButThePreset() throws IOException {
        assertThat(places(
                        Configuration.unix(), "Linux", "/home/a", Map.of("SATCHEL_PRESET", "/net/all.conf"), "/stick"))
                .containsExactly("/stick", "/stick/settings.conf", "/stick/logs", "/net/all.conf");
    }

    private static List<String> places(
            Configuration system, String osName, String userHome, Map<String, String> variables, String chosen)
            throws IOException {
        try (FileSystem disk = Jimfs.newFileSystem(system)) {
            Home home = new UsualFolders(
                            osName, disk.getPath(userHome), name -> Optional.ofNullable(variables.get(name)))
                    .home(chosen == null ? null : disk.getPath(chosen));
            return Stream.of(home.folder(), home.settings(), home.logs(), home.preset())
                    .map(Path::toString)
                    .toList();
        }
    }
}
