package dev.satchel.client.remotes.plain;

import dev.satchel.protocol.RemotePath;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Predicate;

/**
 * All that a stage must hold for a plan.
 *
 * @param folders the new ones and those on the way to a file, where the store has {@link PlainSite.Trait#REAL_FOLDERS}
 */
public record RequiredContent(SortedMap<RemotePath, FileToStage> files, SortedSet<RemotePath> folders) {
    /** Whether what a stage has at {@code path} belongs there. */
    public boolean wants(RemotePath path, SiteEntry found, Predicate<FileToStage> sent) {
        FileToStage file = files.get(path);
        return found.isFolder()
                ? folders.contains(path)
                : file != null && sent.test(file) && file.content().size() == found.size();
    }
}
