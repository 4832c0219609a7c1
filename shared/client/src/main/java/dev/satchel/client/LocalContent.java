package dev.satchel.client;

import java.time.Instant;
import java.util.List;

/** Content that is still on this computer: one file, or several in a row where appends have folded. */
public record LocalContent(List<SourceFile> files) {
    public LocalContent {
        files = List.copyOf(files);
    }

    public static LocalContent of(SourceFile file) {
        return new LocalContent(List.of(file));
    }

    public long size() {
        long size = 0;
        for (SourceFile file : files) {
            size += file.size();
        }
        return size;
    }

    /** The time of the last part. */
    public Instant modified() {
        return Instant.ofEpochMilli(files.get(files.size() - 1).modifiedMillis());
    }
}
