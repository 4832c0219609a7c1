package dev.satchel.client.gather.scan;

import dev.satchel.client.platform.disk.WindowsNames;
import dev.satchel.protocol.ProblemCode;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Checks the names of added files. */
final class AddedNames {

    private AddedNames() {}

    /** The name that a local file takes on a remote. A drive's root takes its letter. */
    static String of(Path local) {
        Path last = local.getFileName();
        if (last == null) {
            String letters = local.toString().replaceAll("[^\\p{L}\\p{N}]", "");
            return letters.isEmpty() ? "root" : letters;
        }
        String name = last.toString();
        if (name.indexOf('\uFFFD') >= 0 && !spells(name, last)) {
            throw ProblemCode.INVALID_PATH.exception(
                    "The name of %s is not valid Unicode. Rename it, or exclude it.", local);
        }
        return name;
    }

    /** @param entries in path order */
    static void refuseTwins(List<FolderScan.Found> entries) {
        for (int i = 1; i < entries.size(); i++) {
            if (entries.get(i - 1).path().equals(entries.get(i).path())) {
                throw ProblemCode.INVALID_PATH.exception(
                        "%s and %s would both be stored as '%s'. Rename one of them.",
                        entries.get(i - 1).local(),
                        entries.get(i).local(),
                        entries.get(i).path());
            }
        }
    }

    static void warnings(List<FolderScan.Found> entries, Collection<String> neighbours, Consumer<String> warn) {
        Map<String, String> byLetters = new HashMap<>();
        neighbours.forEach(name -> byLetters.put(name.toUpperCase(Locale.ROOT), name));
        for (FolderScan.Found entry : entries) {
            String name = entry.path().name();
            String rival = byLetters.putIfAbsent(name.toUpperCase(Locale.ROOT), name);
            if (rival != null && !rival.equals(name)) {
                warn.accept("'%s' and '%s' differ only in letter case, so Windows and macOS cannot download both."
                        .formatted(entry.path().parent().child(rival), entry.path()));
            }
            if (WindowsNames.forbid(name)) {
                warn.accept("'%s' is a name that Windows cannot download.".formatted(entry.path()));
            }
        }
    }

    private static boolean spells(String name, Path local) {
        try {
            return local.getFileSystem().getPath(name).equals(local);
        } catch (InvalidPathException e) {
            return false;
        }
    }
}
