package dev.satchel.client;

import java.nio.file.Path;
import java.util.List;

/**
 * What was written out as plain files. Nothing that was in the folder is replaced.
 *
 * @param files how many are there whole, and checked
 * @param remarks a sentence for each file that is there under another name than its own, or could not be checked
 * @param faults a sentence for each file that is not there whole
 */
public record SavedFiles(Path folder, int files, long bytes, List<String> remarks, List<String> faults) {
    public SavedFiles {
        remarks = List.copyOf(remarks);
        faults = List.copyOf(faults);
    }
}
