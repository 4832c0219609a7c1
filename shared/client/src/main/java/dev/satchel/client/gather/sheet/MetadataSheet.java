package dev.satchel.client.gather.sheet;

import dev.satchel.client.Changes;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Labels for many paths, from a CSV file with a {@code path} column and a column for each key. Values stay as they were
 * typed. Whatever is ambiguous is refused, with its line.
 */
public final class MetadataSheet {
    private final SheetFile file;
    private final List<SheetRows.Row> rows;
    private final List<String> notes;

    private MetadataSheet(SheetFile file, List<SheetRows.Row> rows, List<String> notes) {
        this.file = file;
        this.rows = rows;
        this.notes = List.copyOf(notes);
    }

    /** @throws UnknownEncodingException if the user must choose a code page */
    public static MetadataSheet read(Path path, SheetOptions options) {
        SheetFile file = new SheetFile(path);
        List<String> notes = new ArrayList<>();
        String text = new SheetDecoder(file, notes::add).text(file.read(), options.encoding());
        SheetHeader header = SheetHeader.find(text, file);
        List<SheetRows.Row> rows = new SheetRows(file, header, options).read(text);
        if (rows.isEmpty()) {
            throw file.fault(header.line(), "No row follows the header. Add one for each path.");
        }
        if (header.line() > 1) {
            notes.add("The header is on line %d, and what is above it was passed over.".formatted(header.line()));
        }
        return new MetadataSheet(file, rows, notes);
    }

    /** In the order of the sheet. */
    public Map<RemotePath, Metadata> patches() {
        return patches(rows);
    }

    /** A sentence for each thing that was assumed, which the user should see. */
    public List<String> notes() {
        return notes;
    }

    /** Records it in the ambient transaction. If a row is refused, this names its line, and the scope must be dropped. */
    public void applyTo(Changes changes) {
        apply(rows, changes);
    }

    /** On a failure, a binary search finds the row at fault. A call for each row would be slow. */
    private void apply(List<SheetRows.Row> some, Changes changes) {
        try {
            changes.setMetadata(patches(some));
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.NOT_FOUND
                    && e.code() != ProblemCode.LIMIT_EXCEEDED
                    && e.code() != ProblemCode.INVALID_PATH) {
                throw e;
            }
            if (some.size() == 1) {
                throw file.fault(some.get(0).line(), e.problem());
            }
            apply(some.subList(0, some.size() / 2), changes);
            apply(some.subList(some.size() / 2, some.size()), changes);
            throw e;
        }
    }

    private static Map<RemotePath, Metadata> patches(List<SheetRows.Row> rows) {
        Map<RemotePath, Metadata> patches = new LinkedHashMap<>();
        rows.forEach(row -> patches.put(row.path(), row.patch()));
        return patches;
    }
}
