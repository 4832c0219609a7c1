package dev.satchel.server.store;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import org.jspecify.annotations.Nullable;

/** What the server stored is lost or has changed. Trying again will not help. */
public final class DamagedException extends SatchelException {
    public DamagedException(String what, @Nullable Throwable cause) {
        super(
                new Problem(
                        ProblemCode.INTERNAL,
                        "The server's " + what
                                + " is missing or damaged. Send the file again if you have it, or ask the operator to verify the server."),
                cause);
    }

    public static DamagedException pack(long id, @Nullable Throwable cause) {
        return new DamagedException("pack " + StoreLayout.nameOf(id), cause);
    }
}
