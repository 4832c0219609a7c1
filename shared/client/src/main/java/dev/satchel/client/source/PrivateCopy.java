package dev.satchel.client.source;

import dev.satchel.client.SourceFile;
import dev.satchel.client.journal.Section;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One transaction's copies of its sources: one file that holds them end to end, and where each begins. */
public final class PrivateCopy {
    private final Path file;
    private final Map<SourceFile, Long> offsets = new HashMap<>();

    PrivateCopy(Path file, List<Section.Copied> index) {
        this.file = file;
        index.forEach(copied -> offsets.put(copied.source(), copied.offset()));
    }

    public boolean holds(SourceFile source) {
        return !offsets.isEmpty() && offsets.containsKey(source);
    }

    /** Where the copies that the journal knows of end. */
    long end() {
        return offsets.entrySet().stream()
                .mapToLong(copy -> copy.getValue() + copy.getKey().size())
                .max()
                .orElse(0);
    }

    InputStream open(SourceFile source, long offset, long length) {
        Long start = offsets.get(source);
        return start == null
                ? new RangeStream(source.path(), offset, length, () -> Sources.check(source))
                : new RangeStream(file, start + offset, length, () -> {});
    }
}
