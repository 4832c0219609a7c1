package dev.satchel.client.gather.ignore;

import com.google.common.base.Splitter;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/**
 * One pattern in gitignore syntax.
 *
 * @param names none for a pattern such as {@code /}, which matches nothing; the last is never {@code **}
 * @param keeps whether it began with {@code !}, and so takes back an earlier rule
 * @param rooted whether it began with a slash
 */
record IgnorePattern(List<NamePattern> names, boolean keeps, boolean foldersOnly, boolean rooted) {
    private static final NamePattern ANY_FOLDERS = new NamePattern("**");

    /** @throws IllegalArgumentException with a sentence that says how to mend it */
    static IgnorePattern parse(String typed) {
        String text = Normalizer.normalize(typed, Normalizer.Form.NFC);
        boolean keeps = text.startsWith("!");
        text = text.substring(keeps ? 1 : 0);
        text = text.substring(text.startsWith("./") ? 1 : 0);
        List<String> parts = Splitter.on('/').omitEmptyStrings().splitToList(text);
        List<NamePattern> names = new ArrayList<>();
        if (parts.size() == 1 && !text.startsWith("/")) {
            names.add(ANY_FOLDERS);
        }
        parts.forEach(part -> names.add(part.matches("\\*{2,}") ? ANY_FOLDERS : new NamePattern(part)));
        if (!names.isEmpty() && names.get(names.size() - 1).equals(ANY_FOLDERS)) {
            // a/** is all that is in a, but not a.
            names.add(new NamePattern("*"));
        }
        return new IgnorePattern(List.copyOf(names), keeps, text.endsWith("/"), text.startsWith("/"));
    }

    /** @param path the names that lead to the entry from the folder that the rule belongs to */
    boolean matches(List<String> path, boolean isFolder) {
        if (names.isEmpty() || path.isEmpty() || (foldersOnly && !isFolder)) {
            return false;
        }
        // The last name alone settles nearly all.
        return names.get(names.size() - 1).matches(path.get(path.size() - 1))
                && WildcardMatcher.match(names, ANY_FOLDERS, path.size(), (name, at) -> name.matches(path.get(at)));
    }
}
