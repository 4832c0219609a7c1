package dev.satchel.client.platform.disk;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * Finds the names that a file system cannot hold, or cannot tell apart. It asks the file system itself, since a memory
 * stick or a share need not follow the rules of the system that it is mounted on. For one thread.
 */
public final class LocalNames {

    private final Path scratch;
    private final boolean windows;
    private final boolean foldsCase;
    private final Map<String, Boolean> probed = new HashMap<>();
    private final Map<String, RemotePath> claimed = new HashMap<>();

    /** @param scratch a folder on that file system, where short-lived files may be made */
    public LocalNames(Path scratch) {
        this.scratch = scratch;
        this.windows = scratch.getFileSystem().getSeparator().equals("\\");
        this.foldsCase = !keepsApart("probe", "PROBE");
    }

    /** Refuses the last name of {@code path} if it cannot be held, or not beside one that was claimed before. */
    public void claim(RemotePath path) {
        if (!canHold(path.name())) {
            throw cannotHold(path);
        }
        RemotePath rival = foldsCase ? claimed.putIfAbsent(key(path), path) : null;
        if (rival != null && !rival.equals(path)) {
            throw ProblemCode.INVALID_PATH.exception(
                    "This disk cannot hold both '%s' and '%s', which differ only in letter case. Rename one, or choose"
                            + " another disk.",
                    rival, path);
        }
    }

    /** Equal for two paths that are the same place here. */
    public String key(RemotePath path) {
        return foldsCase ? path.toString().toUpperCase(Locale.ROOT) : path.toString();
    }

    static SatchelException cannotHold(RemotePath path) {
        return ProblemCode.INVALID_PATH.exception(
                "This disk cannot hold a file named '%s'. Rename it, or choose another disk.", path);
    }

    private boolean canHold(String name) {
        if (windows) {
            return !WindowsNames.forbid(name);
        }
        char last = name.charAt(name.length() - 1);
        return (!WindowsNames.forbidAtEnd(last) || keepsApart("probe" + last, "probe"))
                && name.chars()
                        .filter(WindowsNames::forbidAnywhere)
                        .allMatch(unit -> keepsApart("pro" + (char) unit + "be", "pro"));
    }

    /** Whether a file can be created as {@code name}, and is not then also found under {@code other}. */
    private boolean keepsApart(String name, String other) {
        return probed.computeIfAbsent(name, same -> {
            try {
                Path probe = Files.write(scratch.resolve(name), new byte[0]);
                boolean apart = !Files.exists(scratch.resolve(other));
                Files.delete(probe);
                return apart;
            } catch (InvalidPathException e) {
                return false;
            } catch (IOException e) {
                if (LocalProblems.isDiskFull(e) || name.equals("probe")) {
                    throw LocalProblems.of(scratch, e);
                }
                return false;
            }
        });
    }
}
