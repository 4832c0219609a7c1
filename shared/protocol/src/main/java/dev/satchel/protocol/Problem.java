package dev.satchel.protocol;

import org.jspecify.annotations.Nullable;

/**
 * Something that went wrong, in words for the user.
 *
 * @param message names the cause and says what to do; it may hold users' text, and never holds a secret
 * @param requestId what the server logged the request under, if a server answered
 */
public record Problem(
        ProblemCode code, String message, @Nullable String requestId) {
    public Problem(ProblemCode code, String message) {
        this(code, message, null);
    }
}
