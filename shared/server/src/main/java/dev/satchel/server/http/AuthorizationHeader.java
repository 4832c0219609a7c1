package dev.satchel.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a token from an {@code Authorization} header: as a bearer's, or as the password of Basic. */
final class AuthorizationHeader {
    private AuthorizationHeader() {}

    static Optional<String> tokenOf(@Nullable String header) {
        String[] words = requireNonNullElse(header, "").strip().split(" +", 2);
        if (words.length < 2) {
            return Optional.empty();
        }
        return switch (words[0].toLowerCase(Locale.ROOT)) {
            case "bearer" -> Optional.of(words[1]);
            case "basic" -> passwordOf(words[1]);
            default -> Optional.empty();
        };
    }

    private static Optional<String> passwordOf(String encoded) {
        try {
            String pair = new String(Base64.getDecoder().decode(encoded), UTF_8);
            int colon = pair.indexOf(':');
            return colon < 0 ? Optional.empty() : Optional.of(pair.substring(colon + 1));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
