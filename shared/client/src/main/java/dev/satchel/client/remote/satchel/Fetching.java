package dev.satchel.client.remote.satchel;

import dev.satchel.client.http.Crew;
import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.client.remote.Meter;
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
 * One attempt at a download. The calling thread walks the files' trees and cuts their chunks into {@link Parcel}s, which
 * are fetched side by side. When it holds as many as it may, it waits for the oldest and reuses its buffer.
 */
final class Fetching {
    private static final int FILES_AHEAD = 128;

    private final ChunkFetcher fetcher;
    private final Meter meter;
    private final Pace pace;
    private final Crew crew;
    private final Deque<Started> inFlight = new ArrayDeque<>();
    private Parcel parcel;

    private record Started(Parcel parcel, CompletableFuture<?> written) {}

    Fetching(ChunkFetcher fetcher, Meter meter, Pace pace, Crew crew) {
        this.fetcher = fetcher;
        this.meter = meter;
        this.pace = pace;
        this.crew = crew;
        this.parcel = new Parcel(fetcher, pace.requestBytes());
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
                            .map(target -> Locators.root(target.file()))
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
        inFlight.forEach(started -> crew.await(started.written()));
    }

    private void plan(DownloadTarget target, ChunkSource indexes) {
        crew.check();
        IncomingFile file = new IncomingFile(target, meter);
        ChunkRef root = Locators.root(target.file());
        if (file.resumedAt() == root.size()) {
            file.finishIfWhole();
            return;
        }
        OlderCopy older = root.isIndex()
                ? target.olderCopy()
                        .map(path -> OlderCopy.scan(path, crew.cancellation()))
                        .orElse(null)
                : null;
        try {
            ChunkTree.Walk walk = ChunkTree.walk(root, file.resumedAt(), indexes);
            for (ChunkTree.Placed placed = walk.next(); placed != null; placed = walk.next()) {
                Parcel.Part part =
                        new Parcel.Part(file, placed, older != null && older.has(placed.chunk()) ? older : null);
                if (!parcel.hasRoomFor(part)) {
                    start();
                }
                parcel.add(part);
            }
        } catch (IOException e) {
            throw Calls.garbled(e);
        }
    }

    private void start() {
        Parcel full = parcel;
        Started last = inFlight.peekLast();
        CompletableFuture<?> turn = last != null && full.continues(last.parcel())
                ? last.written()
                : CompletableFuture.completedFuture(null);
        if (!inFlight.isEmpty()
                && (inFlight.size() >= pace.batches()
                        || inFlight.element().written().isDone())) {
            Started oldest = inFlight.remove();
            crew.await(oldest.written());
            full.reuseBufferOf(oldest.parcel());
        }
        Pace.Slot slot = pace.admit(full.bytesToFetch(), crew.cancellation());
        inFlight.add(new Started(full, crew.run(() -> {
            try (slot) {
                full.fetch(() -> Crew.hasSucceeded(turn));
                slot.confirm();
            }
            crew.await(turn);
            full.writeRest(crew.cancellation());
        })));
        parcel = new Parcel(fetcher, pace.requestBytes());
    }
}
