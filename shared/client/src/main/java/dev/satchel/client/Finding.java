package dev.satchel.client;

import dev.satchel.protocol.Problem;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one of the doctor's checks.
 *
 * @param text what was found, which names no file and no secret
 * @param problem the failure behind it, if there was one
 */
public record Finding(
        Check check, Verdict verdict, String text, @Nullable Problem problem) {
    public enum Check {
        /** Reported only if the settings are invalid. */
        SETTINGS,
        JOURNAL,
        DISK,
        OUTBOX,
        PROXY,
        CONNECTION,
        TLS,
        TOKEN,
        CLOCK,
        /** Reported only if there are private copies, or files saved from them. */
        COPIES,
        /** Whether a server still has what was delivered to it; reported only if something was. */
        COMMITS,
        /** Reported only if an extension cannot be loaded. */
        EXTENSIONS,
        /** Reported only by {@link Support#measureSpeed}. */
        SPEED
    }

    public enum Verdict {
        OK,
        /** It does not apply, or an earlier failure keeps it from being checked. */
        SKIPPED,
        WARNING,
        FAILED
    }

    /** The text, and then the problem's message. */
    public String words() {
        return problem == null ? text : text + " " + problem.message();
    }
}
