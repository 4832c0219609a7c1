package dev.satchel.client.remotes.satchel;

import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.ChunkSource;
import dev.satchel.protocol.chunk.ChunkTree;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * One attempt at a download. The calling thread walks the files' trees and cuts their chunks into {@link FetchBatch}s, which
 * are fetched side by side. When it holds as many as it may, it waits for the oldest and reuses its buffer.
 */
final class DownloadPipeline {
    private static final int FILES_AHEAD = 128;

    private final ChunkFetcher fetcher;
    private final TransferMeter meter;
    private final RequestPacer pacer;
    private final TaskGroup tasks;
    private final Deque<Started> inFlight = new ArrayDeque<>();
    private FetchBatch batch;

    private record Started(FetchBatch batch, CompletableFuture<?> written) {}

    DownloadPipeline(ChunkFetcher fetcher, TransferMeter meter, RequestPacer pacer, TaskGroup tasks) {
        this.fetcher = fetcher;
        this.meter = meter;
        this.pacer = pacer;
        this.tasks = tasks;
        this.batch = new FetchBatch(fetcher, pacer.requestBytes());
    }

    void run(Iterator<? extends DownloadTarget> targets) {
        while (targets.hasNext()) {
            List<DownloadTarget> group = new ArrayList<>();
            while (group.size() < FILES_AHEAD && targets.hasNext()) {
                group.add(targets.next());
            }
            // One request brings the top index of each, or files of a few chunks would cost a round trip apiece.
            Map<Sha256, byte[]> tops = new HashMap<>();
            fetcher.fetch(
                    group.stream()
                            .map(target -> RootLocators.root(target.file()))
                            .filter(ChunkRef::isIndex)
                            .distinct()
                            .toList(),
                    frame -> tops.put(frame.digest(), Arrays.copyOf(frame.bytes(), frame.length())));
            for (DownloadTarget target : group) {
                plan(
                        target,
                        index -> tops.containsKey(index.digest()) ? tops.get(index.digest()) : fetcher.fetch(index));
            }
        }
        start();
        inFlight.forEach(started -> tasks.await(started.written()));
    }

    private void plan(DownloadTarget target, ChunkSource indexes) {
        tasks.check();
        IncomingFile file = new IncomingFile(target, meter);
        ChunkRef root = RootLocators.root(target.file());
        if (file.resumedAt() == root.size()) {
            file.finishIfWhole();
            return;
        }
        OlderCopy older = root.isIndex()
                ? target.olderCopy()
                        .map(path -> OlderCopy.scan(path, tasks.cancellation()))
                        .orElse(null)
                : null;
        try {
            ChunkTree.Walk walk = ChunkTree.walk(root, file.resumedAt(), indexes);
            for (ChunkTree.Placed placed = walk.next(); placed != null; placed = walk.next()) {
                FetchBatch.Part part =
                        new FetchBatch.Part(file, placed, older != null && older.has(placed.chunk()) ? older : null);
                if (!batch.hasRoomFor(part)) {
                    start();
                }
                batch.add(part);
            }
        } catch (IOException e) {
            throw ServerCalls.garbled(e);
        }
    }

    private void start() {
        FetchBatch full = batch;
        Started last = inFlight.peekLast();
        CompletableFuture<?> turn =
                last != null && full.continues(last.batch()) ? last.written() : CompletableFuture.completedFuture(null);
        if (!inFlight.isEmpty()
                && (inFlight.size() >= pacer.batches()
                        || inFlight.element().written().isDone())) {
            Started oldest = inFlight.remove();
            tasks.await(oldest.written());
            full.reuseBufferOf(oldest.batch());
        }
        RequestPacer.Permit permit = pacer.admit(full.bytesToFetch(), tasks.cancellation());
        inFlight.add(new Started(full, tasks.run(() -> {
            try (permit) {
                full.fetch(() -> TaskGroup.hasSucceeded(turn));
                permit.confirm();
            }
            tasks.await(turn);
            full.writeRest(tasks.cancellation());
        })));
        batch = new FetchBatch(fetcher, pacer.requestBytes());
    }
}
