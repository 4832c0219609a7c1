package dev.satchel.storage.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The text of a small file that a person saved from an editor or a spreadsheet. Bytes that are not text in the file's
 * encoding become {@link #UNREADABLE}, so that the reader can name the line, or pass over them in a comment.
 */
public final class SavedText {
    public static final char UNREADABLE = '\uFFFD';

    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final int SAMPLE_BYTES = 4096;
    // UTF-32 goes first, as its little-endian mark begins with that of UTF-16.
    private static final List<Charset> MARKED = List.of(
            UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);

    private SavedText() {}

    /** Reads a file as UTF-8 unless it shows another encoding. */
    public static String read(Path file) throws IOException {
        return decode(Files.readAllBytes(file), UTF_8);
    }

    /** Decodes by the byte-order mark, by the zero bytes of UTF-16, or else as {@code unmarked}. */
    public static String decode(byte[] bytes, Charset unmarked) {
        return new String(bytes, evidentCharset(bytes).orElse(unmarked)).replace(BYTE_ORDER_MARK, "");
    }

    private static Optional<Charset> evidentCharset(byte[] bytes) {
        for (Charset charset : MARKED) {
            byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
            if (Arrays.equals(mark, 0, mark.length, bytes, 0, Math.min(mark.length, bytes.length))) {
                return Optional.of(charset);
            }
        }
        int sample = Math.min(bytes.length, SAMPLE_BYTES);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= sample / 16) {
            return Optional.empty();
        }
        return Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
}
