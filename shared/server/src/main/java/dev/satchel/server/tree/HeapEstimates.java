package dev.satchel.server.tree;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Rough sizes on the heap, by which lists of entries and changes are bounded. */
public final class HeapEstimates {
    private static final long OBJECTS = 350;
    private static final long PAIR = 120;

    private HeapEstimates() {}

    public static long of(@Nullable Entry entry) {
        return entry == null ? 0 : of(entry.path(), entry.metadata());
    }

    public static long of(RemotePath path, Metadata metadata) {
        long weight = OBJECTS + path.toString().length();
        for (Map.Entry<String, String> pair : metadata.values().entrySet()) {
            weight += PAIR + pair.getKey().length() + pair.getValue().length();
        }
        return weight;
    }
}
