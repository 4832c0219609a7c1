package dev.satchel.client.remote;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;

/**
 * The remote has used the delivery's id for another list of changes, as happens when a home folder is copied or put back
 * from a backup. Its receipt says nothing of this list. The outbox delivers it again under a new id.
 */
public final class IdInUseException extends SatchelException {
    public IdInUseException() {
        super(
                new Problem(
                        ProblemCode.WRONG_STATE,
                        "The remote has taken other changes under this transaction's id. Try again."),
                null);
    }
}
