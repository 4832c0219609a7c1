package dev.satchel.client.remote.plain;

import dev.satchel.protocol.RemotePath;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Predicate;

/**
 * All that a stage must hold for a plan.
 *
 * @param folders the new ones and those on the way to a file, where the store has {@link Site.Trait#REAL_FOLDERS}
 */
public record Cargo(SortedMap<RemotePath, Outgoing> files, SortedSet<RemotePath> folders) {
    /** Whether what a stage has at {@code path} belongs there. */
    public boolean wants(RemotePath path, Stored found, Predicate<Outgoing> sent) {
        Outgoing file = files.get(path);
        return found.isFolder()
                ? folders.contains(path)
                : file != null && sent.test(file) && file.content().size() == found.size();
    }
}
