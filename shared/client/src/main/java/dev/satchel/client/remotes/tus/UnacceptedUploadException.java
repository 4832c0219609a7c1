package dev.satchel.client.remotes.tus;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import org.jspecify.annotations.Nullable;

/**
 * All bytes of a file were sent, but the server has not confirmed that it accepts the file. Servers validate a file
 * during the last PATCH, and afterwards report the full offset even if they rejected it.
 */
final class UnacceptedUploadException extends SatchelException {
    /** @param answer to the last request, as {@code ReplyReason} gives it; null if it was lost */
    UnacceptedUploadException(RemotePath path, @Nullable String answer) {
        super(describe(path, answer).problem(), null);
    }

    private static SatchelException describe(RemotePath path, @Nullable String answer) {
        if (answer != null && answer.startsWith("HTTP 4")) {
            return ProblemCode.INVALID_REQUEST.exception(
                    "The server refused '%s' (%s). Once the cause is mended, resume the transaction to send it again.",
                    path, answer);
        }
        return ProblemCode.OUTCOME_UNKNOWN.exception(
                "All of '%s' was sent, but %s. Look whether the service has taken it. Resuming the transaction sends it"
                        + " again; rolling back leaves what has arrived.",
                path, answer == null ? "the server's last reply was lost" : "the server then failed (" + answer + ")");
    }
}
