package dev.satchel.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.config.ClientSettings;
import dev.satchel.desktop.window.WindowSettings;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.storage.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks that docs/settings.md lists each setting once, with its default, and lists nothing else. */
class SettingsReferenceTest {
    private static final Path PAGE = Path.of("..", "docs", "settings.md");
    private static final Pattern ROW = Pattern.compile("^\\| `([^`]+)` \\|([^|]*)\\|", Pattern.MULTILINE);

    private record Row(String key, String fallback) {}

    @Test
    void theClientsPartListsTheSettingsOfTheClientAndTheWindow() throws IOException {
        List<Row> inCode = Stream.concat(ClientSettings.ALL.stream(), WindowSettings.ALL.stream())
                .map(SettingsReferenceTest::rowFor)
                .toList();

        assertThat(rowsUnder("Client settings")).containsExactlyInAnyOrderElementsOf(inCode);
    }

    @Test
    void theServersPartListsTheSettingsOfTheServer() throws IOException {
        List<Row> inCode =
                ServerSettings.ALL.stream().map(SettingsReferenceTest::rowFor).toList();

        assertThat(rowsUnder("Server settings")).containsExactlyInAnyOrderElementsOf(inCode);
    }

    private static Row rowFor(Setting<?> setting) {
        // The build sets SATCHEL_KEYCHAIN=off, which changes this one default.
        boolean overridden = setting.equals(ClientSettings.KEYCHAIN) && "off".equals(System.getenv("SATCHEL_KEYCHAIN"));
        return new Row(setting.key(), overridden ? "true" : setting.fallback());
    }

    /** The page writes NAME or HOST where a key has a star. */
    private static List<Row> rowsUnder(String heading) throws IOException {
        String part = Pattern.compile("^## ", Pattern.MULTILINE)
                .splitAsStream(Files.readString(PAGE))
                .filter(text -> text.startsWith(heading))
                .findFirst()
                .orElseThrow();
        return ROW.matcher(part)
                .results()
                .map(row -> new Row(
                        row.group(1).replaceAll("NAME|HOST", "*"),
                        row.group(2).replace("`", "").strip()))
                .toList();
    }
}
