package dev.satchel.protocol.multipart;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.DecoderUtil;

/**
 * A header such as {@code Content-Type} or {@code Content-Disposition}, read as leniently as real senders need.
 *
 * @param value what stands before the first semicolon, in lower case
 * @param parameters by name in lower case, without their quotes
 */
public record HeaderValue(String value, Map<String, String> parameters) {
    // A quote ends a value only before a semicolon or the end, and a backslash is usually part of a Windows path.
    private static final Pattern PARAMETER = Pattern.compile(
            "(?:^|;)\\s*+([^\\s=;]++)\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"\\s*+(?=;|$)|\"([^;]*)\"|([^;]*+))");
    private static final Pattern ESCAPED = Pattern.compile("\\\\([\"\\\\])");
    private static final Pattern CHARSET = Pattern.compile("([^']*)'[^']*'");
    private static final Pattern PERCENT = Pattern.compile("%(\\p{XDigit}{2})");

    public static HeaderValue parse(String header) {
        Map<String, String> parameters = new HashMap<>();
        for (Matcher found = PARAMETER.matcher(header); found.find(); ) {
            String text = found.group(2) != null
                    ? unescaped(found.group(2))
                    : requireNonNullElse(
                            found.group(3), String.valueOf(found.group(4)).strip());
            parameters.putIfAbsent(found.group(1).toLowerCase(Locale.ROOT), text);
        }
        return new HeaderValue(header.split(";", 2)[0].strip().toLowerCase(Locale.ROOT), Map.copyOf(parameters));
    }

    /** Reads a header that came with a character for each byte: as UTF-8 if it is that, else as Windows-1252. */
    public static String fromWire(String bytes) {
        ByteBuffer raw = ISO_8859_1.encode(bytes);
        try {
            return UTF_8.newDecoder().decode(raw).toString();
        } catch (CharacterCodingException e) {
            return Charset.forName("windows-1252").decode(raw.rewind()).toString();
        }
    }

    /** The parameter of this lower-case name, from its RFC 2231 form ({@code name*}, {@code name*0}) if it has one. */
    public Optional<String> parameter(String name) {
        return extended(name).or(() -> Optional.ofNullable(parameters.get(name)));
    }

    /** As {@link #parameter}, and with RFC 2047 words decoded, as mail programs write them into names. */
    public Optional<String> text(String name) {
        return extended(name).or(() -> Optional.ofNullable(parameters.get(name)).map(this::decoded));
    }

    private String decoded(String text) {
        // Browsers escape just these three, and leave a percent sign as it is.
        String plain = value.equals("form-data")
                ? text.replace("%22", "\"").replace("%0D", "\r").replace("%0A", "\n")
                : text;
        return plain.contains("=?") ? DecoderUtil.decodeEncodedWords(plain, DecodeMonitor.SILENT) : plain;
    }

    private Optional<String> extended(String name) {
        String first = parameters.getOrDefault(name + "*", parameters.get(name + "*0*"));
        if (first == null && !parameters.containsKey(name + "*0")) {
            return Optional.empty();
        }
        Matcher prefix = CHARSET.matcher(requireNonNullElse(first, ""));
        String charset = prefix.lookingAt() && !prefix.group(1).isEmpty() ? prefix.group(1) : "UTF-8";
        StringBuilder bytes = new StringBuilder();
        for (int i = 0; ; i++) {
            String encoded = i == 0 && first != null
                    ? first.substring(prefix.lookingAt() ? prefix.end() : 0)
                    : parameters.get(name + "*" + i + "*");
            String piece = encoded != null ? encoded : parameters.get(name + "*" + i);
            if (piece == null) {
                break;
            }
            String raw = new String(piece.getBytes(UTF_8), ISO_8859_1);
            bytes.append(encoded == null ? raw : PERCENT.matcher(raw).replaceAll(HeaderValue::byteOf));
        }
        try {
            return Optional.of(new String(bytes.toString().getBytes(ISO_8859_1), Charset.forName(charset)));
        } catch (IllegalArgumentException unknownCharset) {
            return Optional.empty();
        }
    }

    private static String byteOf(MatchResult escape) {
        return Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1))));
    }

    private static String unescaped(String quoted) {
        boolean uncPath = quoted.matches("\\\\\\\\[^\\\\]+\\\\[^\\\\\"].*");
        return uncPath ? quoted : ESCAPED.matcher(quoted).replaceAll("$1");
    }
}
