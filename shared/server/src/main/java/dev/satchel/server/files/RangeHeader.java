package dev.satchel.server.files;

import static java.util.Comparator.comparingLong;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.http.ByteRange;

/** Reads a {@code Range} header. Jetty's own reader does not tell one that is malformed from one that cannot be met. */
final class RangeHeader {
    static final int MAX_COUNT = 100;
    private static final String UNIT = "bytes=";
    private static final Pattern RANGE = Pattern.compile("(\\d+)-(\\d*)|-(\\d+)");
    private static final BigInteger LARGEST = BigInteger.valueOf(Long.MAX_VALUE);

    private RangeHeader() {}

    /**
     * The ranges that lie in a file, in the order asked for. If any overlap they are merged, so that no byte is sent
     * twice. Empty if the header is to be ignored; an empty list if it cannot be met.
     */
    static Optional<List<ByteRange>> parse(String header, long size) {
        if (!header.regionMatches(true, 0, UNIT, 0, UNIT.length())) {
            return Optional.empty();
        }
        List<String> items = Stream.of(header.substring(UNIT.length()).split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
        if (items.isEmpty() || items.size() > MAX_COUNT) {
            return Optional.empty();
        }
        List<ByteRange> ranges = new ArrayList<>();
        for (String item : items) {
            Matcher range = RANGE.matcher(item);
            if (!range.matches()) {
                return Optional.empty();
            }
            boolean suffix = range.group(3) != null;
            long first = suffix ? Math.max(0, size - number(range.group(3))) : number(range.group(1));
            long last = suffix || range.group(2).isEmpty() ? Long.MAX_VALUE : number(range.group(2));
            // A suffix of an empty file is the whole file, which no Content-Range can express.
            if (last < first || (suffix && size == 0)) {
                return Optional.empty();
            }
            if (first < size) {
                ranges.add(new ByteRange(first, Math.min(last, size - 1)));
            }
        }
        List<ByteRange> merged = merged(ranges);
        return Optional.of(merged.size() < ranges.size() ? merged : ranges);
    }

    private static List<ByteRange> merged(List<ByteRange> ranges) {
        List<ByteRange> merged = new ArrayList<>();
        for (ByteRange range :
                ranges.stream().sorted(comparingLong(ByteRange::first)).toList()) {
            int end = merged.size() - 1;
            if (end >= 0 && range.first() <= merged.get(end).last()) {
                merged.set(
                        end,
                        new ByteRange(
                                merged.get(end).first(),
                                Math.max(merged.get(end).last(), range.last())));
            } else {
                merged.add(range);
            }
        }
        return merged;
    }

    private static long number(String digits) {
        return new BigInteger(digits).min(LARGEST).longValue();
    }
}
