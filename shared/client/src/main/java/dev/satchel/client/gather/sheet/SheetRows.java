package dev.satchel.client.gather.sheet;

import dev.satchel.protocol.Limits;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads the rows below a header into one patch for each path. */
final class SheetRows {
    /** {@code line} is the first that names the path. */
    record Row(long line, RemotePath path, Metadata patch) {}

    private final SheetFile file;
    private final SheetHeader header;
    private final SheetOptions options;
    private final Map<RemotePath, Row> rows = new LinkedHashMap<>();

    SheetRows(SheetFile file, SheetHeader header, SheetOptions options) {
        this.file = file;
        this.header = header;
        this.options = options;
    }

    List<Row> read(String text) {
        long line = header.line();
        try (CSVParser parser = header.parse(text)) {
            for (CSVRecord record : parser) {
                take(line, new ArrayList<>(record.toList()));
                line = header.line() + parser.getCurrentLineNumber();
            }
        } catch (IOException | UncheckedIOException e) {
            throw file.fault(
                    line,
                    "A cell begins with a quote, and does not end with one. Put the whole cell in quotes, and double those inside it.");
        } catch (SatchelException e) {
            throw file.fault(line, e.problem());
        }
        return List.copyOf(rows.values());
    }

    private void take(long line, List<String> cells) {
        while (cells.size() < header.names().size()) {
            cells.add("");
        }
        if (cells.stream().allMatch(SheetHeader::isBlank) || header.isRepeatedBy(cells)) {
            return;
        }
        Metadata patch = patch(cells);
        RemotePath path = path(cells.get(header.pathColumn()));
        rows.merge(path, new Row(line, path, patch), SheetRows::joined);
        if (rows.size() > Limits.CHANGES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The sheet is past the limit of %,d changes. Split it.", Limits.CHANGES);
        }
    }

    private RemotePath path(String cell) {
        if (SheetHeader.isBlank(cell)) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "This row has values but no path. Fill it in, or delete the row.");
        }
        return options.folder().resolve(RemotePath.of(cell.replace('\\', '/').replaceFirst("^\\./", "")));
    }

    private Metadata patch(List<String> cells) {
        Map<String, String> values = new HashMap<>();
        int pathColumn = header.pathColumn();
        for (int column = 0; column < cells.size(); column++) {
            String key = column < header.names().size() ? header.names().get(column) : "";
            String value = cells.get(column);
            if (key.isEmpty() && !SheetHeader.isBlank(value)) {
                throw ProblemCode.INVALID_REQUEST.exception(
                        "'%.80s' is in column %d, which has no name in the header. Name the column, or put quotes around a value that holds the separator.",
                        value, column + 1);
            }
            if (!key.isEmpty() && column != pathColumn && (!value.isEmpty() || options.emptyRemoves())) {
                values.put(key, value);
            }
        }
        return new Metadata(values);
    }

    private static Row joined(Row first, Row again) {
        again.patch.values().forEach((key, value) -> {
            if (!first.patch.values().getOrDefault(key, value).equals(value)) {
                throw ProblemCode.INVALID_REQUEST.exception(
                        "'%s' has another '%.80s' on line %d. Delete one of the rows.", first.path, key, first.line);
            }
        });
        return new Row(first.line, first.path, first.patch.followedBy(again.patch));
    }
}
