package dev.satchel.testkit.link;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The head of an HTTP request that reached the link.
 *
 * @param headers by lower-case name
 */
public record SeenRequest(String method, String target, Map<String, String> headers) {
    static SeenRequest parse(String head) {
        List<String> lines = head.lines().toList();
        String[] start = lines.get(0).split(" ");
        Map<String, String> headers = new TreeMap<>();
        for (String line : lines.subList(1, lines.size())) {
            int colon = line.indexOf(':');
            if (colon > 0) {
                headers.put(
                        line.substring(0, colon).toLowerCase(Locale.ROOT),
                        line.substring(colon + 1).strip());
            }
        }
        return new SeenRequest(start[0], start[1], headers);
    }

    /** The declared length of the body; 0 if there is none or it is chunked. */
    public long length() {
        return Long.parseLong(headers.getOrDefault("content-length", "0"));
    }

    public boolean isChunked() {
        return headers.containsKey("transfer-encoding");
    }

    /** Whether it has a safe method and no body. */
    public boolean onlyReads() {
        return Set.of("GET", "HEAD", "OPTIONS").contains(method) && length() == 0 && !isChunked();
    }

    /** Whether the path, without its query, ends in this way. */
    public boolean pathEndsWith(String ending) {
        return target.split("\\?")[0].endsWith(ending);
    }

    @Override
    public String toString() {
        return method + " " + target;
    }
}
