package dev.satchel.server.http;

import static java.util.stream.Collectors.joining;

import dev.satchel.protocol.ProblemCode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The path under which a proxy shows the server, such as {@code /satchel}. The proxy may strip it or leave it. */
public record PathPrefix(String path) {
    public static final PathPrefix NONE = new PathPrefix("");
    private static final int MAX_CHARACTERS = 200;

    /** Takes a prefix with or without slashes at its ends. */
    public static PathPrefix parse(String typed) {
        PathPrefix prefix = read(typed)
                .orElseThrow(() -> ProblemCode.INVALID_SETTING.exception(
                        "'%.80s' cannot be a path prefix. Use letters, digits and . _ ~ -, as in /satchel.", typed));
        if (prefix.path.matches("/(api|files|healthz|metrics|tus)(/.*)?")) {
            throw ProblemCode.INVALID_SETTING.exception(
                    "The prefix '%s' begins like one of the server's own addresses. Choose another.", prefix.path);
        }
        return prefix;
    }

    /** The request's path as the routes know it. */
    String strip(String requested) {
        if (requested.equals(path)) {
            return "/";
        }
        return requested.startsWith(path + "/") ? requested.substring(path.length()) : requested;
    }

    /** The prefix for links in a reply: the one that the proxy names, if it does. */
    PathPrefix orForwarded(@Nullable String header) {
        return header == null ? this : read(header).orElse(this);
    }

    private static Optional<PathPrefix> read(String text) {
        List<String> names =
                Stream.of(text.split("/")).filter(name -> !name.isEmpty()).toList();
        return text.length() <= MAX_CHARACTERS && names.stream().allMatch(name -> name.matches("(?!\\.+$)[\\w.~-]+"))
                ? Optional.of(
                        new PathPrefix(names.stream().map(name -> "/" + name).collect(joining())))
                : Optional.empty();
    }
}
