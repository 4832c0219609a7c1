package dev.satchel.client.gather.sheet;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Iterables;
import com.google.common.io.CharStreams;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The row that names the columns, and the dialect that it shows.
 *
 * @param offset where it begins in the text
 * @param names without the spaces around them
 */
record SheetHeader(int line, int offset, CSVFormat format, List<String> names) {
    private static final int MOST_LINES_ABOVE = 100;
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final CharMatcher BLANK = CharMatcher.whitespace().or(CharMatcher.is('\u200B'));

    /** The first line with a cell that says "path" beside another. What is above it is a title, and need not be CSV. */
    static SheetHeader find(String text, SheetFile file) {
        int offset = 0;
        for (int line = 1; line <= MOST_LINES_ABOVE && offset < text.length(); line++) {
            List<SheetHeader> readings = new ArrayList<>();
            for (char separator : SEPARATORS) {
                read(text, line, offset, separator).ifPresent(readings::add);
            }
            if (readings.size() > 1) {
                throw file.fault(
                        line,
                        "The header can be split in more than one way. Use one of comma, semicolon and tab between columns.");
            }
            if (!readings.isEmpty()) {
                return readings.get(0).checked(file);
            }
            int end = text.indexOf('\n', offset);
            offset = end < 0 ? text.length() : end + 1;
        }
        throw file.fault(
                1,
                "The sheet has no header. Begin it with a row that has 'path' in one cell, and a key in each other.");
    }

    static boolean isBlank(String cell) {
        return BLANK.matchesAllOf(cell);
    }

    int pathColumn() {
        return Iterables.indexOf(names, SheetHeader::isPath);
    }

    /** Sheets that were joined have it more than once. */
    boolean isRepeatedBy(List<String> cells) {
        return isPath(BLANK.trimFrom(cells.get(pathColumn())))
                && cells.stream().map(BLANK::trimFrom).toList().equals(names);
    }

    /** Parses from this row on. */
    CSVParser parse(String text) throws IOException {
        StringReader reader = new StringReader(text);
        CharStreams.skipFully(reader, offset);
        return CSVParser.parse(reader, format);
    }

    private static Optional<SheetHeader> read(String text, int line, int offset, char separator) {
        CSVFormat exact = CSVFormat.RFC4180.builder().setDelimiter(separator).get();
        CSVFormat padded = exact.builder().setIgnoreSurroundingSpaces(true).get();
        List<String> cells = new SheetHeader(line, offset, exact, List.of()).cells(text);
        // A header typed as "path, crew" shows that the spaces in the rows are layout too.
        boolean spaced = cells.size() > 1 && cells.stream().skip(1).allMatch(cell -> cell.startsWith(" "));
        CSVFormat format = spaced ? padded : exact;
        List<String> names = new SheetHeader(line, offset, format, List.of())
                .cells(text).stream().map(BLANK::trimFrom).toList();
        boolean found = names.stream().anyMatch(SheetHeader::isPath)
                && names.stream().filter(name -> !name.isEmpty()).count() > 1;
        return found ? Optional.of(new SheetHeader(line, offset, format, names)) : Optional.empty();
    }

    private List<String> cells(String text) {
        try (CSVParser parser = parse(text)) {
            return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
        } catch (IOException | UncheckedIOException notThisDialect) {
            return List.of();
        }
    }

    private SheetHeader checked(SheetFile file) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!name.isEmpty() && !seen.add(isPath(name) ? "path" : name)) {
                throw file.fault(line, "Two columns are called '%.80s'. Rename or delete one.".formatted(name));
            }
        }
        return this;
    }

    private static boolean isPath(String name) {
        return name.equalsIgnoreCase("path");
    }
}
