package dev.satchel.client.remotes.plain;

import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.scope.TransactionId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** The hidden place where one transaction's content waits to be published. */
public interface SiteStage extends AutoCloseable {
    /** Holds the stages, a folder for each transaction. */
    RemotePath HOME = CommitManifest.HOME.child("staging");

    /** The folder of a stage where {@link DependentMoves} keep users' files until their targets are free. */
    String HELD = "held";

    static RemotePath of(TransactionId transaction) {
        return HOME.child(transaction.text());
    }

    static SatchelException expired() {
        return ProblemCode.UPLOAD_EXPIRED.exception(
                "The remote no longer holds all that was sent. It must be sent again.");
    }

    /**
     * Drops whatever is staged and must not be published, and returns the required paths that are there: the folders,
     * and the files that were sent whole. Each maps to its tag, unless publishing will report the tag itself.
     *
     * @param sent whether the journal says that a file has arrived
     */
    Map<RemotePath, String> audit(RequiredContent required, Predicate<FileToStage> sent);

    /** Drops the staged file for {@code file} if it has another digest, where the store can tell. From any thread. */
    default void dropIfDamaged(Entry file) {}

    /** Makes an empty entry at the top of the stage, and the stage too if need be. See {@link StageClaims}. */
    void addClaim(String name);

    void removeClaim(String name);

    /** Makes ready for {@link #send}, given what {@link #audit} found. It refuses a name that the store cannot hold. */
    default void prepare(RequiredContent required, Set<RemotePath> present) {}

    /** May send some of the files several to a request. Calls {@code arrived} for each, from any thread. */
    default void sendTogether(List<FileToStage> due, MeteredUpload metered, BiConsumer<FileToStage, Sha256> arrived) {}

    /** Sends a file, or the rest of it, and returns its digest. It is called from several threads. */
    Sha256 send(FileToStage file, MeteredUpload metered);

    /** Returns once all that was sent would outlast a power cut. */
    default void settle() {}

    /** Before a rollback, waits until the store is done with the files whose upload may have been interrupted. */
    default void release(Set<RemotePath> unconfirmed) {}

    /** Removes all that the transaction has staged. */
    void discard();

    /** Ends an attempt, and keeps what has arrived. */
    @Override
    default void close() {}
}
