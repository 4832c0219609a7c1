package dev.satchel.client;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.TransactionId;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One transaction at one moment.
 *
 * @param name what {@link Workspace#open} was given; null if it was not opened by name
 * @param changes after folding; for a download, its files, once they are known
 * @param bytesSent how much of {@code bytes} the other end has confirmed
 * @param problem why it waits or is blocked
 * @param privateCopy whether it still needs its source files
 */
public record TransactionInfo(
        TransactionId id,
        Kind kind,
        RemoteAddress remote,
        @Nullable String name,
        TransactionState state,
        String message,
        Instant created,
        Instant updated,
        int changes,
        long bytes,
        long bytesSent,
        @Nullable Problem problem,
        @Nullable Receipt receipt,
        PrivateCopy privateCopy) {

    public TransactionInfo withCounts(int newChanges, long newBytes, long newBytesSent) {
        return new TransactionInfo(
                id,
                kind,
                remote,
                name,
                state,
                message,
                created,
                updated,
                newChanges,
                newBytes,
                newBytesSent,
                problem,
                receipt,
                privateCopy);
    }

    public enum Kind {
        UPLOAD,
        DOWNLOAD,
        /** A download from a web address that is no remote. */
        WEB_DOWNLOAD
    }

    /** The copy of unsent content that an upload keeps in the home folder while it is offline. */
    public enum PrivateCopy {
        NONE,
        /** The source files can be changed or taken away. */
        KEPT,
        /** There was no room for it, so the source files must stay as they are. */
        NO_ROOM
    }
}
