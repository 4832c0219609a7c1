package dev.satchel.storage.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsFileTest {
    private static final Setting<Integer> STREAMS = Setting.number("upload.streams", 4, 1, 64);
    private static final Setting<String> AUTHOR = Setting.text("author", "");
    private static final Setting<String> URL = Setting.text("remote.*.url", "");

    @TempDir
    Path folder;

    @Test
    void aMissingFileGivesTheFallbacks() {
        assertThat(open().get(STREAMS)).isEqualTo(4);
        assertThat(file()).doesNotExist();
    }

    @Test
    void settingAKeyKeepsCommentsAndEditsMadeMeanwhile() throws IOException {
        SettingsFile settings = open();
        Files.writeString(file(), "# mine\nupload.streams = 2\n\nauthor = Zoë\n");

        settings.set(STREAMS, "8");

        assertThat(Files.readAllLines(file())).containsExactly("# mine", "upload.streams = 8", "", "author = Zoë");
        assertThat(settings.get(STREAMS)).isEqualTo(8);
        assertThat(settings.get(AUTHOR)).isEqualTo("Zoë");
    }

    @Test
    void aFamilyListsItsNames() {
        SettingsFile settings = open();
        settings.set(URL.named("office"), "https://a/?x=1#y");
        settings.set(URL.named("nas.local"), "file:///b");
        settings.set(URL.named("old"), "file:///c");
        settings.remove(URL.named("old"));

        assertThat(open().names(URL)).containsExactly("nas.local", "office");
        assertThat(open().get(URL.named("office"))).isEqualTo("https://a/?x=1#y");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            upload.stream = 2     | The nearest one is 'upload.streams'
            remote.office.uri = x | The nearest one is 'remote.office.url'
            upload.streams = many | 'upload.streams' must be a whole number from 1 to 64
            upload.streams        | write 'key = value'
            author = again        | 'author' is set twice
            remote.a.url = x # me | a line of its own
            format = one          | 'format' must be 1
            """)
    void aWrongLineIsNamed(String line, String advice) throws IOException {
        Files.writeString(file(), "author = me\n" + line);

        assertThatThrownBy(this::open)
                .hasMessageStartingWith("Line 2 of " + file())
                .hasMessageContaining(advice);
    }

    @Test
    void aWrongValueIsNotSaved() {
        assertThatThrownBy(() -> open().set(STREAMS, "0")).hasMessageContaining("from 1 to 64");
        assertThatThrownBy(() -> open().set(AUTHOR, "a\nupload.streams = 1")).hasMessageContaining("one line");
        assertThat(file()).doesNotExist();
    }

    @Test
    void aNewerFormatIsRefusedBeforeItsKeysAre() throws IOException {
        Files.writeString(file(), "novelty = 1\nformat = 2\n");

        assertThatThrownBy(this::open).hasMessageContaining("newer Satchel");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-32LE,true"})
    void itSurvivesBeingSavedByNotepad(String encoding, boolean marked) throws IOException {
        Files.writeString(
                file(), (marked ? "\uFEFF" : "") + "upload.streams=2\r\nauthor =\tZoë \r\n", Charset.forName(encoding));

        assertThat(open().get(STREAMS)).isEqualTo(2);
        assertThat(open().get(AUTHOR)).isEqualTo("Zoë");
    }

    @Test
    void aCodePageIsNeverGuessedButDoesNoHarmInAComment() throws IOException {
        Files.writeString(file(), "# Zoë's\nauthor = Zoë\n", StandardCharsets.ISO_8859_1);

        assertThatThrownBy(this::open).hasMessageStartingWith("Line 2").hasMessageContaining("UTF-8");
    }

    @Property(seed = "7", tries = 300)
    void anyValueOfOneLineComesBackAsItWasSet(
            @ForAll @net.jqwik.api.constraints.Chars({'a', 'é', ' ', '\t', '"', '#', '=', '\\', '\u00A0'})
                    String value) {
        SettingsText text = new SettingsText(Path.of("unused"), List.of("author = old")).with("author", value);

        assertThat(text.values(new KnownSettings(List.of(AUTHOR)))).containsEntry("author", value);
    }

    @Test
    void aPresetHoldsUntilTheUserSetsAnotherValueAndIsNeverWritten() throws IOException {
        String text = "upload.streams = 2\nremote.office.url = a\n";
        Path preset = Files.writeString(folder.resolve("preset"), text);
        SettingsFile settings = SettingsFile.open(file(), preset, List.of(STREAMS, URL));

        settings.set(URL.named("own"), "b");
        settings.set(STREAMS, "8");
        assertThat(settings.get(STREAMS)).isEqualTo(8);
        assertThat(settings.enforced(STREAMS)).isEqualTo(2);
        settings.remove(STREAMS);
        assertThat(settings.get(STREAMS)).isEqualTo(2);
        assertThat(settings.names(URL)).containsExactly("office", "own");
        assertThat(preset).hasContent(text);
    }

    private SettingsFile open() {
        return SettingsFile.open(file(), List.of(STREAMS, AUTHOR, URL));
    }

    private Path file() {
        return folder.resolve(SettingsFile.NAME);
    }
}
