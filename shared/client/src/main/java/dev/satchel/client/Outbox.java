package dev.satchel.client;

import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the queued uploads and downloads. Nothing moves unless a thread is in {@link #deliver}, or
 * {@link #keepDelivering} has been called.
 */
public interface Outbox {
    /** How long {@link #deliver} goes on trying while the remote is out of reach. */
    enum Patience {
        /** Until nothing has arrived for some seconds. */
        BRIEF,
        /** Until it is back, making a private copy meanwhile. */
        ENDLESS
    }

    /**
     * Delivers a transaction on this thread, after those that it builds on, or waits for the thread that is already
     * delivering it. One that is blocked by something that may have been mended, such as a sign-in or a disk, is tried
     * again.
     *
     * @return how it stands then: finished, paused, blocked, or still under way with the problem that holds it up.
     *     Cancelling leaves it queued, and returns.
     */
    TransactionInfo deliver(TransactionId id, Patience patience, Cancellation cancellation);

    /** Delivers all that is or will be queued, in the background, until the client is closed. Does no I/O. */
    void keepDelivering();

    /**
     * Copies all the sources of an unfinished upload into the home folder, if there is room, and returns how it stands.
     * What has been copied before is checked, and mended, wherever its source is still at hand.
     */
    TransactionInfo keepPrivateCopy(TransactionId id, Cancellation cancellation);

    /** Stops a transaction that is queued or sending, until {@link #resume}. Any other but a paused one is refused. */
    TransactionInfo pause(TransactionId id);

    /** Queues a paused or blocked transaction again; one that waits to retry is retried now. */
    TransactionInfo resume(TransactionId id);

    /**
     * Discards a transaction in any unfinished state. If the remote has been asked to apply it, the remote must first
     * record an abort: this fails if it is out of reach, and returns the transaction as delivered if it was too late.
     * Files that only its private copy holds are saved in {@link Inspector#savedFolder}, and a
     * {@linkplain Inspector#remarks remark} says so.
     */
    TransactionInfo rollBack(TransactionId id);

    /** Removes from the remotes that are in reach what rolled-back transactions have left there. */
    void tidy(Cancellation cancellation);

    /** Sets the decision for each conflict that a transaction, open or not, will meet; null means to ask. */
    void onConflict(TransactionId id, @Nullable Decision decision);

    /**
     * Decides the {@linkplain Inspector#conflicts conflicts} at these paths. Once all have a decision, the transaction
     * is queued again.
     */
    TransactionInfo resolve(TransactionId id, Map<RemotePath, Decision> decisions);

    /**
     * As {@link #resolve(TransactionId, Map)}, for decisions that were made some time after the conflicts were read. It is
     * refused with {@link dev.satchel.protocol.ProblemCode#WRONG_STATE} if they are no longer the ones that were shown.
     */
    TransactionInfo resolve(TransactionId id, List<Inspector.Dispute> shown, Map<RemotePath, Decision> decisions);

    /** Gives one decision to all the conflicts that have none. */
    TransactionInfo resolve(TransactionId id, Decision decision);

    /** Mends the {@linkplain Inspector#sourceFaults sources} of the changes at these paths, and queues it if all are well. */
    TransactionInfo mendSources(TransactionId id, Map<RemotePath, SourceRemedy> remedies);

    /** Puts a transaction in the queue just before another, or last. It still waits for those that it builds on. */
    void reorder(TransactionId id, @Nullable TransactionId before);

    /** Writes the files of an unfinished upload under {@code folder}, each at its remote path. The upload stays as it is. */
    SavedFiles save(TransactionId id, Path folder, Cancellation cancellation);

    /**
     * Takes back a commit that the remote has not applied, and the later ones that build on it. Their changes join the
     * open transaction of that name, whose id is returned, and they end as rolled back. If the remote has been asked to
     * apply it, the remote must first record an abort.
     */
    TransactionId reopen(TransactionId id, String openName);

    default TransactionId reopen(TransactionId id) {
        return reopen(id, Workspace.DEFAULT_NAME);
    }

    /**
     * Gives an unfinished upload another remote, and queues it if it was blocked. Decisions made for the old remote are
     * dropped. An open one gets another name if its own is taken there.
     */
    TransactionInfo retarget(TransactionId id, RemoteAddress remote);

    /**
     * Gives a named remote another address. Its unfinished transactions follow, and are returned. A saved secret does
     * not, as it was given for the old address.
     */
    List<TransactionInfo> correctAddress(String name, RemoteAddress address);

    /**
     * Asks a server whether it still has the commits that this home delivered to it. Each that it has lost, as by a
     * restore from a backup, is blocked with {@link dev.satchel.protocol.ProblemCode#COMMIT_LOST} and returned; {@link
     * #resume} sends it again. It fails if the server cannot be asked, and does nothing for other kinds of remote.
     */
    List<TransactionInfo> confirmReceipts(RemoteAddress remote, Cancellation cancellation);
}
