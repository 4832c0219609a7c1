package dev.satchel.client;

import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Records changes in the ambient transaction. Paths are as they stand after what has been gathered and queued so far.
 * Nothing is sent, though a path that is not in the cache is looked up. A change that the remote cannot take is refused
 * here. A call that throws may have recorded a part of its work, which its scope then drops.
 */
public interface Changes {
    /** Puts files and folders into {@code folder}, each under its own name, as {@code cp -r} would. */
    AddReport add(List<Path> sources, RemotePath folder, AddOptions options);

    default AddReport add(List<Path> sources, RemotePath folder) {
        return add(sources, folder, AddOptions.NONE);
    }

    /** Puts one file at {@code path}, whatever its own name. */
    void put(Path file, RemotePath path);

    /** Adds the content of {@code file} to the end of the file at {@code path}, which is made if it is not there. */
    void append(Path file, RemotePath path);

    /** Makes a folder and those above it. It may be there already. */
    void makeFolder(RemotePath path);

    /** Moves to {@code to}, or into it if it is a folder, and returns the new path. It never replaces a file. */
    RemotePath move(RemotePath from, RemotePath to);

    /** Deletes a file, or a folder with all that the user has seen in it. */
    void delete(RemotePath path);

    /** Sets the labels in {@code patch}, and removes those whose value is empty. */
    void setMetadata(RemotePath path, Metadata patch);

    /** Sets labels on many paths. If one of them is not there, it records nothing. */
    void setMetadata(Map<RemotePath, Metadata> patches);

    /** Returns a file, or each file of a folder, to what it was at {@code revision}. */
    void restore(RemotePath path, Revision revision);

    /** Undoes all that {@code revision} did. What has changed again since then will be a conflict. */
    void revert(Revision revision);

    /** Takes changes of {@link Workspace#gathering} out again. */
    void withdraw(List<GatheredChange> changes);

    /** Takes in changes of another open transaction. {@link #withdraw} them there afterwards. */
    void adopt(List<GatheredChange> changes);
}
