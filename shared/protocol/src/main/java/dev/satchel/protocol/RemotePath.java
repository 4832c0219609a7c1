package dev.satchel.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place on a remote, written {@code a/b/c}. Names are in Unicode NFC and may hold anything but a slash and NUL.
 *
 * <p>Paths sort depth first: a folder, then all that is in it, then its next sibling.
 */
public final class RemotePath implements Comparable<RemotePath> {
    public static final RemotePath ROOT = new RemotePath("");

    private static final int QUOTED_CHARACTERS = 80;

    private final String text;

    private RemotePath(String text) {
        this.text = text;
    }

    /**
     * Reads a path. Leading, trailing and doubled slashes are passed over.
     *
     * @throws SatchelException if a name is {@code .} or {@code ..}, or is past a {@linkplain Limits limit}
     */
    public static RemotePath of(String text) {
        StringBuilder path = new StringBuilder(text.length());
        for (String name : text.split("/")) {
            if (!name.isEmpty()) {
                path.append(path.isEmpty() ? "" : "/").append(checkedName(name));
            }
        }
        return withinLimit(path.toString());
    }

    /** The entry called {@code name} in this folder. */
    public RemotePath child(String name) {
        return resolve(new RemotePath(checkedName(name)));
    }

    /** The path {@code relative}, taken from this folder. */
    public RemotePath resolve(RemotePath relative) {
        if (isRoot() || relative.isRoot()) {
            return isRoot() ? relative : this;
        }
        return withinLimit(text + "/" + relative.text);
    }

    /** This path as seen from {@code folder}, which must {@linkplain #contains contain} it. */
    public RemotePath relativeTo(RemotePath folder) {
        if (!folder.contains(this)) {
            throw new IllegalArgumentException(this + " is not in " + folder);
        }
        if (folder.isRoot()) {
            return this;
        }
        return equals(folder) ? ROOT : new RemotePath(text.substring(folder.text.length() + 1));
    }

    /** The folder that holds this path. The root is its own parent. */
    public RemotePath parent() {
        int slash = text.lastIndexOf('/');
        return slash < 0 ? ROOT : new RemotePath(text.substring(0, slash));
    }

    /** The last name; empty for the root. */
    public String name() {
        return text.substring(text.lastIndexOf('/') + 1);
    }

    public List<String> names() {
        return isRoot() ? List.of() : List.of(text.split("/"));
    }

    public boolean isRoot() {
        return text.isEmpty();
    }

    /** Whether {@code other} is this path or lies below it. */
    public boolean contains(RemotePath other) {
        return isRoot()
                || (other.text.startsWith(text)
                        && (other.text.length() == text.length() || other.text.charAt(text.length()) == '/'));
    }

    @Override
    public int compareTo(RemotePath other) {
        int shared = Math.min(text.length(), other.text.length());
        for (int i = 0; i < shared; i++) {
            char mine = text.charAt(i);
            char theirs = other.text.charAt(i);
            if (mine != theirs) {
                return (mine == '/' ? 0 : mine) - (theirs == '/' ? 0 : theirs);
            }
        }
        return text.length() - other.text.length();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RemotePath path && text.equals(path.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** The path with no leading slash; empty for the root. */
    @Override
    public String toString() {
        return text;
    }

    private static String checkedName(String name) {
        if (name.isEmpty() || name.equals(".") || name.equals("..") || name.indexOf('/') >= 0) {
            throw ProblemCode.INVALID_PATH.exception(
                    "'%s' cannot be a name on a remote. Write the path in full, as a/b/c.", shortened(name));
        }
        if (!Utf8.isText(name)) {
            throw ProblemCode.INVALID_PATH.exception(
                    "The name '%s' holds a character that is not text. Rename it.", shortened(name));
        }
        String normal = Utf8.length(name) == name.length() ? name : Normalizer.normalize(name, Normalizer.Form.NFC);
        if (Utf8.length(normal) > Limits.NAME_BYTES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The name '%s' is past the limit of %d bytes. Shorten it.", shortened(name), Limits.NAME_BYTES);
        }
        return normal;
    }

    private static RemotePath withinLimit(String path) {
        // Encoding is far quicker than counting, which matters because a walk checks each level of a deep path.
        if (path.length() > Limits.PATH_BYTES / 3 && path.getBytes(UTF_8).length > Limits.PATH_BYTES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The path '%s' is past the limit of %,d bytes. Shorten it.", shortened(path), Limits.PATH_BYTES);
        }
        return new RemotePath(path);
    }

    private static String shortened(String text) {
        return text.length() <= QUOTED_CHARACTERS ? text : text.substring(0, QUOTED_CHARACTERS) + "...";
    }
}
