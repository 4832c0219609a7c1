package dev.satchel.client.gather.edit;

import com.google.common.base.Suppliers;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Item;
import dev.satchel.client.LocalContent;
import dev.satchel.client.deliver.upload.UnchangedFiles;
import dev.satchel.client.gather.fold.KnownTree;
import dev.satchel.client.platform.DaemonThreads;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.SatchelException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The changes of one add that seem to change nothing. They wait until the remote has said whether that is so. */
final class UnchangedCandidates {
    private static final Logger LOG = LoggerFactory.getLogger(UnchangedCandidates.class);

    /** The delivery will wait for a silent remote too, and both waits must fit in the 15 s that a command may take. */
    private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(3);

    /** Keeps the held-back changes within half of the heap, at about 1 KB each. */
    private static final long MOST_HELD_BACK = Runtime.getRuntime().maxMemory() / 2000;

    private final GestureContext gesture;
    private final Supplier<CompletableFuture<?>> answer;
    private final UnchangedFiles unchanged = new UnchangedFiles();

    private int filesLeftOut;

    UnchangedCandidates(GestureContext gesture) {
        this.gesture = gesture;
        this.answer = Suppliers.memoize(() -> CompletableFuture.runAsync(
                this::requirePromptAnswer,
                work -> DaemonThreads.named("unchanged-check").newThread(work).start()));
    }

    /** Records a change over what is {@code seen} at its path, or holds it back if it seems to change nothing. */
    void offer(Change<LocalContent> change, KnownTree.Seen seen) {
        Item item = seen.item();
        boolean folderIsPending = item.isFolder()
                && (item.mark() != Item.Mark.NONE || !item.path().equals(item.stored()));
        if (folderIsPending || !change.path().equals(item.path()) || !unchanged.offer(change, seen.stamp())) {
            gesture.record(change);
            return;
        }
        // The connection is made while the scan goes on.
        var unused = answer.get();
        if (unchanged.heldBack().size() >= MOST_HELD_BACK) {
            recordThoseThatDiffer();
        }
    }

    /** Returns how many files have been left out in all. */
    int recordThoseThatDiffer() {
        for (Entry same : confirmed()) {

            filesLeftOut += same.isFolder() ? 0 : 1;
        }
        unchanged.heldBack().forEach(gesture::record);
        unchanged.heldBack().clear();
        return filesLeftOut;
    }

    private List<Entry> confirmed() {
        if (unchanged.heldBack().isEmpty()) {
            return List.of();
        }
        try {
            answer.get().join();
            return unchanged.confirm(gesture.remote, gesture.cancellation);
        } catch (CompletionException | SatchelException e) {
            gesture.cancellation.check();
            // The delivery will meet the same failure, and handles it.
            LOG.info("The remote did not say what it has already: {}", e.getMessage());
            return List.of();
        }
    }

    private void requirePromptAnswer() {
        Cancellation soon = new Cancellation();
        CompletableFuture.delayedExecutor(TIME_TO_ANSWER.toMillis(), TimeUnit.MILLISECONDS)
                .execute(soon::cancel);
        try (Cancellation.Registration link = gesture.cancellation.onCancel(soon::cancel)) {
            gesture.remote.check(soon);
        }
    }
}
