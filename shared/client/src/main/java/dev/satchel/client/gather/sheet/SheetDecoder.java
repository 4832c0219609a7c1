package dev.satchel.client.gather.sheet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.base.Utf8;
import dev.satchel.storage.disk.SavedText;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a sheet's encoding, and gives its text with each line ended by a line feed. */
record SheetDecoder(SheetFile file, Consumer<String> notes) {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final List<String> LATIN = List.of("windows-1250", "windows-1254");
    private static final List<String> USUAL = List.of(
            "windows-1252",
            "windows-1250",
            "windows-1251",
            "windows-1253",
            "windows-1254",
            "windows-1255",
            "windows-1256",
            "windows-1257",
            "x-MacRoman",
            "IBM850",
            "windows-31j",
            "GBK",
            "Big5",
            "x-windows-949");
    private static final Pattern LINE_END = Pattern.compile("\r\r?\n|\r");
    private static final Pattern WORD = Pattern.compile("[^\\x00-\\x20,;\"/]++");
    /**
     * Matches what other encodings look like when read as windows-1252: another script, a Mac or DOS code page, or
     * stray UTF-8.
     */
    private static final Pattern GARBLED = Pattern.compile(
            "\\P{ASCII}{3}|[ÂÃ]\\P{ASCII}|^[À-ÿ]+$|[\\P{ASCII}&&[^À-ÿ€°§©®µ±«»„‘’“”–—…\\u00A0]]|\\p{L}[„‘“”–—…]\\p{L}");

    private static final int SAMPLE_LETTERS = 24;

    String text(byte[] bytes, @Nullable Charset given) {
        String text = decode(bytes, requireNonNullElse(given, UTF_8));
        boolean unmarked = text.indexOf(SavedText.UNREADABLE) >= 0 && !text.equals(decode(bytes, ISO_8859_1));
        if (given == null && unmarked && !Utf8.isWellFormed(bytes)) {
            return inCodePage(decode(bytes, ISO_8859_1));
        }
        int unreadable = CharMatcher.anyOf("\0" + SavedText.UNREADABLE).indexIn(text);
        if (unreadable >= 0) {
            throw file.fault(
                    lineAt(text, unreadable),
                    "This is damaged, or not text in the file's encoding. Save the sheet again as 'CSV UTF-8'.");
        }
        return text;
    }

    /** Takes a code page only where the Latin ones agree on each word, as they do on most German and Spanish. */
    private String inCodePage(String raw) {
        String example = "";
        for (Matcher words = WORD.matcher(raw); words.find(); ) {
            String word = words.group();
            if (!CharMatcher.ascii().matchesAllOf(word)) {
                String western = as(WESTERN, word);
                if (GARBLED.matcher(western).find()
                        || !LATIN.stream()
                                .allMatch(other ->
                                        as(Charset.forName(other), word).equals(western))) {
                    throw doubt(lineAt(raw, words.start()), word);
                }
                example = example.isEmpty() ? sample(western) : example;
            }
        }
        notes.accept("%s is not in UTF-8, and was read as windows-1252, as in '%s'.".formatted(file.path(), example));
        return as(WESTERN, raw);
    }

    private UnknownEncodingException doubt(int line, String word) {
        Map<Charset, String> readings = new LinkedHashMap<>();
        USUAL.stream()
                .filter(Charset::isSupported)
                .map(Charset::forName)
                .forEach(charset -> readings.put(charset, sample(as(charset, word))));
        readings.values().removeIf(reading -> reading.indexOf(SavedText.UNREADABLE) >= 0);
        Set<String> seen = new HashSet<>();
        String choices = readings.entrySet().stream()
                .filter(reading -> seen.add(reading.getValue()))
                .limit(3)
                .map(reading -> "'" + reading.getValue() + "' in " + reading.getKey())
                .collect(joining(", "));
        String message =
                "The file does not say its encoding, and a word here could be %s or another. Save the sheet as 'CSV UTF-8', or give its encoding.";
        return new UnknownEncodingException(
                file.fault(line, message.formatted(choices)).problem(), readings);
    }

    private static String decode(byte[] bytes, Charset unmarked) {
        // Old tools end a file with Ctrl-Z.
        return LINE_END.matcher(CharMatcher.is('\u001A').trimTrailingFrom(SavedText.decode(bytes, unmarked)))
                .replaceAll("\n");
    }

    /** {@code raw} holds a byte in each character. */
    private static String as(Charset charset, String raw) {
        return new String(raw.getBytes(ISO_8859_1), charset);
    }

    private static String sample(String word) {
        int start = Math.max(0, CharMatcher.ascii().negate().indexIn(word) - SAMPLE_LETTERS / 2);
        return word.substring(start, Math.min(word.length(), start + SAMPLE_LETTERS));
    }

    private static int lineAt(String text, int index) {
        return CharMatcher.is('\n').countIn(text.substring(0, index)) + 1;
    }
}
