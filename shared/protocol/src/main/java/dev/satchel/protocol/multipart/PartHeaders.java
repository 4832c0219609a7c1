package dev.satchel.protocol.multipart;

import dev.satchel.protocol.ProblemCode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the headers at the start of a part. */
final class PartHeaders {
    private static final Pattern FOLD = Pattern.compile("\n(?=[ \t])");
    private static final Pattern FIELD = Pattern.compile("([!-9;-~]+)[ \t]*:(.*)", Pattern.DOTALL);

    private PartHeaders() {}

    /** The first value of each header, found under its name in any letter case. */
    static Map<String, String> read(InputStream section, int mostBytes) throws IOException {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line :
                FOLD.matcher(block(section, mostBytes)).replaceAll("").split("\n")) {
            Matcher field = FIELD.matcher(line);
            if (field.matches()) {
                headers.putIfAbsent(
                        field.group(1), HeaderValue.fromWire(field.group(2).strip()));
            } else if (!line.isEmpty()) {
                throw MultipartReader.malformed(
                        "A part has an invalid header line, or no blank line between its headers and its content");
            }
        }
        return Collections.unmodifiableMap(headers);
    }

    /** All before the blank line, with a character for each byte and no carriage returns. */
    private static String block(InputStream section, int mostBytes) throws IOException {
        StringBuilder block = new StringBuilder();
        for (int count = 0, next = section.read(); next >= 0; next = section.read()) {
            if (next == '\n' && (block.isEmpty() || block.charAt(block.length() - 1) == '\n')) {
                break;
            }
            if (++count > mostBytes) {
                throw ProblemCode.LIMIT_EXCEEDED.exception(
                        "The headers of a part are past the limit of %,d bytes. Send shorter ones.", mostBytes);
            }
            if (next != '\r') {
                block.append((char) next);
            }
        }
        return block.toString();
    }
}
