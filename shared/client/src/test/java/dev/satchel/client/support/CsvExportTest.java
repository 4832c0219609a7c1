package dev.satchel.client.support;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvExportTest {
    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1", "\u00A0=1", "\uFF1D1"})
    void whatASpreadsheetWouldComputeBeginsWithAnApostrophe(String text) {
        assertThat(CsvExport.harmless(text)).isEqualTo("'" + text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a=b", "2026-01-02", "photos/-1.jpg", "a; b"})
    void otherTextStaysAsItIs(String text) {
        assertThat(CsvExport.harmless(text)).isEqualTo(text);
    }

    @Property(seed = "7", tries = 500)
    void noPieceIsAFormulaWhereverASpreadsheetSplitsIt(
            @ForAll @Chars({'=', '+', '-', '@', ';', '\t', '\n', '\r', ' ', '"', 'a'}) @StringLength(max = 12)
                    String text) {
        String harmless = CsvExport.harmless(text);

        assertThat(harmless.split("[;\t\r\n]", -1)).noneMatch(piece -> piece.matches("[ \"]*[=+@-].*"));
        assertThat(harmless.replace("'", "")).isEqualTo(text);
    }
}
