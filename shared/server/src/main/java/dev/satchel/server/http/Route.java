package dev.satchel.server.http;

import dev.satchel.protocol.wire.TokenRole;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One method on one path.
 *
 * @param template a path in which {@code *} stands for one name, and a final {@code **} for any number
 * @param role what the caller needs; null if they need no token
 */
public record Route(
        String method, String template, @Nullable TokenRole role, Endpoint endpoint) {
    /** Answers a request, or throws a {@link SatchelException} that becomes the answer. */
    @FunctionalInterface
    public interface Endpoint {
        void serve(ServerExchange exchange) throws IOException;
    }

    /** What the template's stars stand for, still encoded; null if the path does not fit. */
    @Nullable
    String match(String path) {
        if (template.endsWith("/**")) {
            String start = template.substring(0, template.length() - "/**".length());
            return path.equals(start) || path.startsWith(start + "/") ? path.substring(start.length()) : null;
        }
        int star = template.indexOf('*');
        if (star < 0) {
            return path.equals(template) ? "" : null;
        }
        String end = template.substring(star + 1);
        if (path.length() <= star + end.length()
                || !path.startsWith(template.substring(0, star))
                || !path.endsWith(end)) {
            return null;
        }
        String name = path.substring(star, path.length() - end.length());
        return name.contains("/") ? null : name;
    }
}
