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
 * @param updated the time of its last change of state
 * @param changes after folding; for a download, its files, once they are known
 * @param bytes the size of its content; -1 where a web address does not say
 * @param bytesSent how much of {@code bytes} the other end has confirmed
 * @param problem why it waits or is blocked
 * @param receipt null until it is delivered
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

    /** Which way a transaction's content goes. */
    public enum Kind {
        UPLOAD,
        DOWNLOAD,
        /** A download from a web address that is no remote. */
        WEB_DOWNLOAD
    }

    /** The copy of its sources that an upload keeps in the home folder: from a card at once, else while it is offline. */
    public enum PrivateCopy {
        /** It has none, or not of all its files, so the source files are needed. */
        NONE,
        /** The source files can be changed or taken away. */
        KEPT,
        /** There was no room for it, so the source files must stay as they are. */
        NO_ROOM
    }
}
