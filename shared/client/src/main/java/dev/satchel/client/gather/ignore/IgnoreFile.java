package dev.satchel.client.gather.ignore;

import com.google.common.base.CharMatcher;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.LocalProblems;
import dev.satchel.storage.disk.SavedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads a folder's {@code .satchelignore}. */
final class IgnoreFile {
    static final String NAME = ".satchelignore";

    private static final int MOST_BYTES = 1 << 20;
    private static final CharMatcher BLANK = CharMatcher.anyOf(" \t\u00A0\u001A");

    private IgnoreFile() {}

    /** A file that cannot be understood fails the add, since what it names may be private. */
    static List<IgnorePattern> in(Path folder) {
        Path file = folder.resolve(NAME);
        if (!Files.isRegularFile(file)) {
            return List.of();
        }
        try {
            if (Files.size(file) > MOST_BYTES) {
                throw ProblemCode.LIMIT_EXCEEDED.exception("%s is past the limit of 1 MiB. Shorten it.", file);
            }
            return parse(SavedText.read(file), file);
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }

    static List<IgnorePattern> parse(String text, Path file) {
        List<IgnorePattern> rules = new ArrayList<>();
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            try {
                rule(lines.get(i)).ifPresent(rules::add);
            } catch (IllegalArgumentException e) {
                throw ProblemCode.INVALID_REQUEST.exception("Line %d of %s: %s", i + 1, file, e.getMessage());
            }
        }
        return rules;
    }

    private static Optional<IgnorePattern> rule(String line) {
        String pattern = BLANK.trimTrailingFrom(line);
        if (pattern.isEmpty() || pattern.startsWith("#")) {
            return Optional.empty();
        }
        if (pattern.indexOf(SavedText.UNREADABLE) >= 0 || pattern.indexOf('\0') >= 0) {
            throw new IllegalArgumentException(
                    "this is not UTF-8 text. Save the file again, with UTF-8 as its encoding.");
        }
        int backslashes = pattern.length()
                - CharMatcher.is('\\').trimTrailingFrom(pattern).length();
        boolean escapedBlank = backslashes % 2 == 1 && pattern.length() < line.length();
        return Optional.of(IgnorePattern.parse(escapedBlank ? line.substring(0, pattern.length() + 1) : pattern));
    }
}
