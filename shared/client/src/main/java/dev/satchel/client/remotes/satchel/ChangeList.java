package dev.satchel.client.remotes.satchel;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.ValueCodecs;
import dev.satchel.protocol.wire.WireApi;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** A transaction's changes as the server takes them. Full pages go up beside the content, and the last with the commit. */
final class ChangeList {
    private static final String NOTE = "satchel.list";
    private static final int PAGE_BYTES = 768 << 10;
    private static final int SMALL_PAGE_BYTES = 48 << 10;
    private static final int BYTES_BESIDE_TEXT = 220;

    // What the server may need for a commit, beyond the usual time-out. It must read a file that is appended to.
    private static final Duration TIME_FOR_A_CHANGE = Duration.ofMillis(3);
    private static final Duration TIME_FOR_A_GIB = Duration.ofSeconds(1);
    private static final Duration TIME_FOR_A_TREE_OR_APPEND = Duration.ofMinutes(2);

    private final ServerCalls calls;
    private final UploadDelivery delivery;
    private final StagedFiles staged;
    private final List<Change<UploadContent>> changes;
    private final String name;
    private final AtomicInteger confirmed = new AtomicInteger();
    /** The last pages begun. Together they are no larger than one full page, which bounds threads and memory. */
    private final Deque<CompletableFuture<?>> pagesAhead = new ArrayDeque<>();

    private CompletableFuture<?> lastPage = CompletableFuture.completedFuture(null);
    private int pageStart;
    private int pageEnd;
    private int pageBytes;

    ChangeList(ServerCalls calls, UploadDelivery delivery, StagedFiles staged) {
        this.calls = calls;
        this.delivery = delivery;
        this.staged = staged;
        // The sort is stable, so a delete stays before a move to its path, and that before another change.
        this.changes = new ArrayList<>(delivery.changes());
        changes.sort(Comparator.comparing(Change::path));
        // Two copies of a home may each reach this edition with other changes, whose pages must not mix.
        this.name = "edition-" + delivery.edition() + "-" + digestOf(changes);
        delivery.notes().get(NOTE).map(ByteBuffer::wrap).ifPresent(note -> {
            if (note.getInt() == delivery.edition()) {
                confirmed.set(note.getInt());
            }
        });
        pageStart = confirmed.get();
        pageEnd = pageStart;
    }

    List<Change<UploadContent>> changes() {
        return changes;
    }

    /** The note that says how much of the list the server has, if it has any. */
    Map<String, byte[]> progress() {
        ByteBuffer note = ByteBuffer.allocate(2 * Integer.BYTES)
                .putInt(delivery.edition())
                .putInt(confirmed.get());
        return confirmed.get() == 0 ? Map.of() : Map.of(NOTE, note.array());
    }

    /** Sends, in the background, each page that the first {@code ready} changes fill. Their content has been staged. */
    void sendFullPages(int ready, TaskGroup tasks) {
        // Where a connection carries little, pages are small and go side by side, as content does.
        int mostBytes = calls.gate(LinkDirection.UP).needsMany() ? SMALL_PAGE_BYTES : PAGE_BYTES;
        while (pageEnd < ready) {
            pageBytes += estimatedBytes(changes.get(pageEnd++));
            if (pageBytes >= mostBytes) {
                int start = pageStart;
                int end = pageEnd;
                CompletableFuture<?> turn = CompletableFuture.completedFuture(null);
                while (pagesAhead.size() >= PAGE_BYTES / mostBytes) {
                    turn = CompletableFuture.allOf(turn, pagesAhead.remove());
                }
                CompletableFuture<?> sent = tasks.after(turn, () -> {
                    send(start, end, tasks.cancellation());
                    return true;
                });
                pagesAhead.add(sent);
                lastPage = CompletableFuture.allOf(lastPage, sent).thenRun(() -> confirmed.set(end));
                pageStart = end;
                pageBytes = 0;
            }
        }
    }

    void awaitPages(TaskGroup tasks) {
        tasks.await(lastPage);
    }

    Receipt commit() {
        try {
            return commitWithRest();
        } catch (TooLargeException e) {
            send(confirmed.get(), changes.size(), delivery.cancellation());
            confirmed.set(changes.size());
            return commitWithRest();
        }
    }

    private Receipt commitWithRest() {
        CommitRequest commit = new CommitRequest(
                delivery.message(), page(confirmed.get(), changes.subList(confirmed.get(), changes.size())));
        HttpCall request = calls.post(WireApi.commit(delivery.id().toString()), CommitRequest.CODEC, commit);
        return calls.ask(request.allowing(timeToCommit()), ValueCodecs.RECEIPT, delivery.cancellation());
    }

    private void send(int start, int end, Cancellation cancellation) {
        AtomicInteger next = new AtomicInteger(start);
        TooLargeException.halving(changes.subList(start, end), run -> {
            calls.tell(
                    calls.post(WireApi.changes(delivery.id().toString()), ChangePage.CODEC, page(next.get(), run))
                            .carrying(LinkDirection.UP),
                    cancellation);
            next.addAndGet(run.size());
        });
    }

    private ChangePage page(int first, List<Change<UploadContent>> run) {
        return new ChangePage(
                name,
                first,
                run.stream()
                        .map(change -> change.<StoredFile>mapContent(staged::get))
                        .toList());
    }

    private Duration timeToCommit() {
        long bytes = 0;
        boolean openEnded = false;
        for (Change<UploadContent> change : changes) {
            bytes += change.asWrite().map(write -> write.content().size()).orElse(0L);
            openEnded |=
                    change.kind() == Change.Kind.APPEND || change.takesOut().isPresent();
        }
        return TIME_FOR_A_CHANGE
                .multipliedBy(changes.size())
                .plus(TIME_FOR_A_GIB.multipliedBy(bytes >> 30))
                .plus(openEnded ? TIME_FOR_A_TREE_OR_APPEND : Duration.ZERO);
    }

    private static String digestOf(List<Change<UploadContent>> changes) {
        Hasher hasher = Hashing.murmur3_128().newHasher();
        changes.forEach(change -> hasher.putUnencodedChars(
                change.mapContent(UploadContent::fingerprint).toString()));
        return hasher.hash().toString();
    }

    private static int estimatedBytes(Change<UploadContent> change) {
        int metadata = change.metadata().isEmpty() ? 0 : change.metadata().toBytes().length;
        return BYTES_BESIDE_TEXT + change.path().toString().length() + metadata;
    }
}
