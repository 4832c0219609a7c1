package dev.satchel.client.gather.scan;

import java.nio.file.Path;
import java.util.List;

/** Says what is left out when a folder is added. */
public interface IgnoreRules {
    /** The rules that hold in one folder. */
    interface InFolder {
        /** Whether to leave out this file or folder, which is directly in the folder. */
        boolean ignores(Path entry, boolean isFolder);

        /** The rules for a folder directly in this one. */
        InFolder enter(Path folder);
    }

    /** The rules for the files and folders that the user names, which only their own patterns can leave out. */
    InFolder forNamed(List<String> excludes);
}
