package dev.satchel.client.platform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Limits;
import dev.satchel.protocol.RemotePath;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the name that a file takes when both sides of a conflict are kept. */
public final class FreeNames {
    private static final Pattern EXTENSION = Pattern.compile("(?i)(?<=.)(\\.tar)?\\.[^. ]{1,12}$");

    private FreeNames() {}

    /** The first of {@code report (2).pdf}, {@code report (3).pdf} and so on that is not taken, cut to fit a name. */
    public static RemotePath beside(RemotePath path, Predicate<RemotePath> taken) {
        Matcher extension = EXTENSION.matcher(path.name());
        int split = extension.find() ? extension.start() : path.name().length();
        for (int number = 2; ; number++) {
            String stem = path.name().substring(0, split);
            String tail = " (" + number + ")" + path.name().substring(split);
            while ((stem + tail).getBytes(UTF_8).length > Limits.NAME_BYTES) {
                stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
            }
            RemotePath candidate = path.parent().child(stem + tail);
            if (!taken.test(candidate)) {
                return candidate;
            }
        }
    }
}
