package dev.satchel.client.gather.sheet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetadataSheetTest {
    private static final Map<RemotePath, Metadata> SURVEY = Map.of(
            RemotePath.of("site/café.tif"),
            new Metadata(Map.of("crew", "Müller", "roll", "007")),
            RemotePath.of("site/b.tif"),
            Metadata.of("roll", "1,50"));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "path,crew,roll\nsite/café.tif,Müller,007\nsite/b.tif,,\"1,50\"",
                "\uFEFFPath;crew;roll\r\nsite\\café.tif;Müller;007\r\n.\\site\\b.tif;;1,50\r\n\u001A",
                "crew\tPATH \troll\rMüller\t/site/cafe\u0301.tif\t007\r\t\t\r\r\tsite/b.tif\t1,50\r",
                "sep=;\n\"Survey\" of May;;\n;;\npath;crew;roll;;\nsite/café.tif;Müller;007;;\npath;crew;roll;;\nsite/b.tif;;1,50\n",
                "path, crew, roll\nsite/café.tif, Müller\nsite/b.tif, , \"1,50\"\nsite/café.tif, , 007\n"
            })
    void eachWayOfSavingItGivesTheSameValues(String text) throws IOException {
        assertThat(read(text.getBytes(UTF_8), SheetOptions.USUAL).patches()).isEqualTo(SURVEY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "windows-1252"})
    void anEncodingThatIsEvidentIsRead(String encoding) throws IOException {
        String text = "path\tcrew\troll\r\nsite/café.tif\tMüller\t007\r\nsite/b.tif\t\t1,50\r\n";

        MetadataSheet sheet = read(text.getBytes(Charset.forName(encoding)), SheetOptions.USUAL);

        assertThat(sheet.patches()).isEqualTo(SURVEY);
        assertThat(sheet.notes()).hasSize(encoding.startsWith("windows") ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1252, crème",
        "windows-1250, Dvořák",
        "windows-1251, Иван",
        "windows-1251, в",
        "windows-1254, Işık",
        "x-MacRoman, café",
        "x-MacRoman, España",
        "IBM850, Köln",
        "windows-31j, 東京"
    })
    void aCodePageThatCouldBeAnotherMustBeGiven(String encoding, String value) throws IOException {
        Charset charset = Charset.forName(encoding);
        byte[] bytes = ("path,crew\na,plain\nb," + value).getBytes(charset);

        assertThatThrownBy(() -> read(bytes, SheetOptions.USUAL))
                .hasMessageStartingWith("Line 3 of ")
                .isInstanceOfSatisfying(
                        UnknownEncodingException.class,
                        e -> assertThat(e.readings()).containsEntry(charset, value));
        assertThat(read(bytes, SheetOptions.USUAL.withEncoding(charset)).patches())
                .containsEntry(RemotePath.of("b"), Metadata.of("crew", value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        file,crew/a,x                    | 1 | no header
        Title/path,crew,crew/a,x,y       | 2 | Two columns are called 'crew'
        path,crew                        | 1 | No row
        path,crew/a,"x/y"//b,1,5         | 5 | '5' is in column 3
        path,crew/a,x/b,"open/c,y        | 3 | quote
        path,crew/a,"12" pipe            | 2 | quote
        Title//path,crew/a,x/,y          | 5 | no path
        path,crew/a,x/b,y/a,z            | 4 | another 'crew' on line 2
        path,crew/..\\a,x                | 2 | '..'
        a;path;b,path,c/1;2;3            | 1 | more than one way
        """)
    void whatIsAmbiguousIsRefusedWithItsLineAndCause(String lines, int line, String cause) {
        assertThatThrownBy(() -> read(lines.replace("/", "\r\n").getBytes(UTF_8), SheetOptions.USUAL))
                .isInstanceOf(SatchelException.class)
                .hasMessageStartingWith("Line " + line + " of ")
                .hasMessageContaining(cause);
    }

    @Test
    void aWorkbookIsToldFromASheet() {
        assertThatThrownBy(() -> read("PK\3\4zipped".getBytes(UTF_8), SheetOptions.USUAL))
                .hasMessageContaining("is a workbook");
    }

    @Property(seed = "3", tries = 300)
    void valuesStayAsTyped(
            @ForAll @Size(min = 1, max = 5)
                    List<
                                    @Chars({',', ';', '\t', '"', '\n', ' ', '0', '=', '\\', '#', 'é', '東'})
                                    @StringLength(min = 1, max = 8) String>
                            values,
            @ForAll @Chars({',', ';', '\t'}) @StringLength(1) String separator,
            @ForAll boolean wide)
            throws IOException {
        StringBuilder text = new StringBuilder("\uFEFF");
        Map<RemotePath, Metadata> expected = new HashMap<>();
        CSVPrinter printer = new CSVPrinter(
                text, CSVFormat.EXCEL.builder().setDelimiter(separator).get());
        printer.printRecord("key", "path");
        for (String value : values) {
            printer.printRecord(value, "file " + expected.size());
            expected.put(RemotePath.of("file " + expected.size()), Metadata.of("key", value));
        }

        assertThat(read(text.toString().getBytes(wide ? UTF_16LE : UTF_8), SheetOptions.USUAL)
                        .patches())
                .isEqualTo(expected);
    }

    @Property(seed = "4", tries = 500)
    void anyBytesAreReadOrRefusedByTheirLine(
            @ForAll @Chars({',', '"', '\n', '\r', ' ', 'a', '.', '\0', 'é', '\u0081', 'ÿ'}) @StringLength(max = 20)
                    String rows) {
        Throwable thrown = catchThrowable(() -> read(("path,key\n" + rows).getBytes(ISO_8859_1), SheetOptions.USUAL));

        assertThat(thrown)
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        refusal -> assertThat(refusal)
                                .isInstanceOf(SatchelException.class)
                                .hasMessageStartingWith("Line "));
    }

    private static MetadataSheet read(byte[] bytes, SheetOptions options) throws IOException {
        Path file = Files.write(Files.createTempFile("sheet", ".csv"), bytes);
        try {
            return MetadataSheet.read(file, options);
        } finally {
            Files.delete(file);
        }
    }
}
