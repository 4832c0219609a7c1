package dev.satchel.client.gather.ignore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.client.gather.scan.IgnoreRules;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Settings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IgnoreRulesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', ignoreLeadingAndTrailingWhitespace = true, textBlock = """
        *.tmp           | a/b/c.tmp   | true
        *.tmp           | c.tmp.txt   | false
        /build          | build       | true
        /build          | src/build   | false
        ./build         | build       | true
            /               | build/      | false
            !               | build       | false
        raw/old         | x/raw/old   | false
        cache/          | a/cache/    | true
        cache/          | a/cache     | false
        a/**/z          | a/z         | true
        a/**/z          | a/b/c/z     | true
        a/**            | a/          | false
        a/**            | a/b/c       | true
        a/*/z           | a/b/c/z     | false
        IMG_[0-4]?.jpg  | IMG_3🎲.jpg | true
        IMG_[!0-4].jpg  | IMG_3.jpg   | false
        [[:digit:]x]    | 7           | true
        \\[1\\]         | [1]         | true
        \\#notes        | #notes      | true
        """)
    void aPatternMeansWhatItDoesInGit(String pattern, String path, boolean matches) {
        assertThat(IgnorePattern.parse(pattern).matches(List.of(path.split("/")), path.endsWith("/")))
                .isEqualTo(matches);
    }

    @Test
    void theUsersPatternsBeatTheNearestFileWhichBeatsThoseAboveAndTheDefaults(@TempDir Path top) throws IOException {
        Path inner = Files.createDirectory(top.resolve("inner"));
        Files.writeString(top.resolve(IgnoreFile.NAME), "*.log\n!Thumbs.db\n");
        Files.writeString(inner.resolve(IgnoreFile.NAME), "!keep*.log\n/here\n");

        IgnoreRules.InFolder rules = new GitStyleRules(Settings.DEFAULTS)
                .forNamed(List.of("keep-not.log"))
                .enter(top)
                .enter(inner);

        assertThat(Stream.of(
                                "a.log",
                                "keep.log",
                                "keep-not.log",
                                "Thumbs.db",
                                ".DS_Store",
                                "~$x.docx",
                                "here",
                                "x.docx")
                        .filter(name -> rules.ignores(inner.resolve(name), false)))
                .containsExactly("a.log", "keep-not.log", ".DS_Store", "~$x.docx", "here");
    }

    @Test
    void theDefaultsComeFromTheSettings(@TempDir Path top) {
        IgnoreRules.InFolder rules = new GitStyleRules(Settings.of(Map.of("ignore.defaults", "*.bak, e\u0301")))
                .forNamed(List.of())
                .enter(top);

        assertThat(Stream.of(".DS_Store", "a.bak", "é").filter(name -> rules.ignores(top.resolve(name), false)))
                .containsExactly("a.bak", "é");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileFromNotepadIsRead(String encoding, @TempDir Path top) throws IOException {
        Files.writeString(
                top.resolve(IgnoreFile.NAME),
                "\uFEFFbrouillé  \r\n# note\r\n\r\nend\\ \r\n",
                Charset.forName(encoding));

        List<IgnorePattern> rules = IgnoreFile.in(top);

        assertThat(rules).hasSize(2);
        assertThat(rules.get(0).matches(List.of("brouillé"), false)).isTrue();
        assertThat(rules.get(1).matches(List.of("end "), false)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"build\\out", "photos [old", "caf\uFFFD", "[[:nope:]]", "build\\"})
    void aLineThatWouldMissWhatItMeansIsRefused(String line) {
        assertThatThrownBy(() -> IgnoreFile.parse("ok\n" + line, Path.of("file")))
                .isInstanceOf(SatchelException.class)
                .hasMessageStartingWith("Line 2 of file: ");
    }

    @Test
    void manyStarsDoNotTakeLong() {
        IgnorePattern rule = IgnorePattern.parse("**/a/".repeat(40) + "*a".repeat(100) + "b");

        assertThat(rule.matches(Collections.nCopies(200, "a"), false)).isFalse();
        assertThat(IgnorePattern.parse("*a".repeat(100) + "b").matches(List.of("a".repeat(255)), false))
                .isFalse();
    }

    @Property(seed = "1", tries = 3000)
    void aNamePatternAgreesWithARegularExpression(
            @ForAll @Chars({'a', 'b', '*', '?'}) @StringLength(max = 7) String pattern,
            @ForAll @Chars({'a', 'b'}) @StringLength(max = 7) String name) {
        assertThat(new NamePattern(pattern).matches(name))
                .isEqualTo(name.matches(pattern.replace("?", ".").replace("*", ".*")));
    }

    @Property(seed = "2", tries = 3000)
    void anyTextIsReadOrRefusedByItsLine(
            @ForAll
                    @Chars({'a', '[', ']', ':', '-', '!', '\\', '/', '*', ' ', '\n', '#', '\uD83C', '\uDFB2'})
                    @StringLength(max = 14)
                    String text) {
        Throwable thrown = catchThrowable(() ->
                IgnoreFile.parse(text, Path.of("file")).forEach(rule -> rule.matches(List.of("a", "-"), true)));

        assertThat(thrown)
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        refusal -> assertThat(refusal)
                                .isInstanceOf(SatchelException.class)
                                .hasMessageStartingWith("Line "));
    }
}
