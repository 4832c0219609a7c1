package dev.satchel.client.remote.satchel;

import dev.satchel.client.http.Body;
import dev.satchel.client.http.Crew;
import dev.satchel.client.http.Throttled;
import dev.satchel.client.remote.Meter;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Digests;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.Packer;
import dev.satchel.protocol.wire.Upload;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Brings batches to the server. It asks at once which chunks of a batch are missing, so the answer is there by the time
 * the batch has its turn. Turns come in order, and each cuts the missing chunks into requests that run side by side.
 */
final class ChunkSender {
    // More chunks than all batches together hold: beyond that, the server's answer knows of them.
    private static final int REMEMBERED = 50_000;

    private final Calls calls;
    private final String upload;
    private final Meter meter;
    private final Pace pace;
    private final Crew crew;
    private final AtomicLong receivedEarlier;
    private final Packer packer = new Packer();
    private final Set<Sha256> lately = new LinkedHashSet<>();
    private CompletableFuture<?> lastTurn = CompletableFuture.completedFuture(null);

    /** {@code upload} is what the server knew of the transaction when this attempt began. */
    ChunkSender(Calls calls, Upload upload, Meter meter, Pace pace, Crew crew) {
        this.calls = calls;
        this.upload = upload.transaction();
        this.receivedEarlier = new AtomicLong(upload.bytes());
        this.meter = meter;
        this.pace = pace;
        this.crew = crew;
    }

    /** Completes when the server has each chunk of the batch, but for those that an earlier batch is bringing. */
    CompletableFuture<?> send(Batch batch) {
        CompletableFuture<List<Piece>> missing = crew.supply(() -> askMissing(batch.pieces));
        CompletableFuture<List<CompletableFuture<?>>> turn = crew.after(lastTurn, () -> {
            hashFiles(batch);
            return dispatch(batch, crew.await(missing));
        });
        lastTurn = turn;
        return turn.thenCompose(requests -> CompletableFuture.allOf(requests.toArray(CompletableFuture<?>[]::new)));
    }

    /** Counts content that need not be sent: as resumed while earlier attempts account for it, and then as spared. */
    void countHeld(OutgoingFile file, long bytes) {
        long resumed = Math.min(bytes, Math.max(0, receivedEarlier.getAndAdd(-bytes)));
        file.meter().resumed(resumed);
        file.meter().spared(bytes - resumed);
    }

    private List<Piece> askMissing(List<Piece> pieces) {
        List<Piece> missing = new ArrayList<>();
        if (!pieces.isEmpty()) {
            TooLargeException.halving(pieces, run -> askMissing(run, missing));
        }
        return missing;
    }

    private void askMissing(List<Piece> pieces, List<Piece> missing) {
        byte[] digests = Digests.encode(pieces.stream().map(Piece::digest).toList());
        BitSet answer = calls.ask(
                calls.post(Api.missing(upload), Body.of(Api.BINARY_TYPE, digests)),
                (byte[] bitmap) -> Digests.decodeMissing(bitmap, pieces.size()),
                crew.cancellation());
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            if (answer.get(i)) {
                missing.add(piece);
            } else if (piece.file() != null) {
                countHeld(piece.file(), piece.length());
            }
        }
    }

    private static void hashFiles(Batch batch) {
        for (Piece piece : batch.pieces) {
            if (piece.file() != null) {
                piece.file().hash(piece);
            }
        }
        if (batch.checkpoint != null) {
            batch.checkpoint.whole = Sha256.copyOf(batch.checkpoint.file.whole());
        }
    }

    private List<CompletableFuture<?>> dispatch(Batch batch, List<Piece> missing) {
        List<Piece> fresh = new ArrayList<>();
        boolean compress = pace.speed().isSlow();
        for (Piece piece : missing) {
            if (isFirst(piece.digest())) {
                fresh.add(compress ? piece.packedBy(packer) : piece);
            } else {
                batch.repeated.add(piece);
            }
        }
        List<CompletableFuture<?>> requests = new ArrayList<>();
        int start = 0;
        while (start < fresh.size()) {
            List<Piece> run = firstRun(fresh.subList(start, fresh.size()), pace.requestBytes());
            Pace.Slot slot = pace.admit(bytesOf(run), crew.cancellation());
            requests.add(crew.run(() -> {
                try (slot) {
                    TooLargeException.halving(run, this::post);
                    slot.confirm();
                }
            }));
            start += run.size();
        }
        return requests;
    }

    private boolean isFirst(Sha256 digest) {
        if (lately.size() == REMEMBERED) {
            lately.remove(lately.iterator().next());
        }
        return lately.add(digest);
    }

    private void post(List<Piece> pieces) {
        int bytes = bytesOf(pieces);
        // Asking for a file's meter shows it as in flight, which a small file is too briefly to matter.
        pieces.stream()
                .map(Piece::file)
                .filter(file -> file != null && file.size > Chunker.MIN_BYTES)
                .forEach(OutgoingFile::meter);
        try {
            pace.speed().measure(() -> {
                calls.tell(calls.post(Api.chunks(upload), frames(pieces, bytes)), crew.cancellation());
                return bytes;
            });
        } catch (TooLargeException e) {
            pace.refused(bytes);
            throw e;
        } catch (SatchelException e) {
            if (e.code() == ProblemCode.UNREACHABLE) {
                pace.broke(bytes);
            }
            throw e;
        }
        pace.passed(bytes);
        for (Piece piece : pieces) {
            if (piece.file() != null) {
                piece.file().meter().moved(piece.length());
            }
        }
    }

    private Body frames(List<Piece> pieces, int bytes) {
        return new Body(Api.BINARY_TYPE, bytes, out -> {
            FrameWriter frames = new FrameWriter(Throttled.output(out, meter));
            for (Piece piece : pieces) {
                frames.writePacked(piece.digest(), piece.length(), piece.bytes(), piece.offset(), piece.size());
            }
        });
    }

    private static List<Piece> firstRun(List<Piece> pieces, int mostBytes) {
        int count = 1;
        int bytes = pieces.get(0).frameBytes();
        while (count < pieces.size() && bytes + pieces.get(count).frameBytes() <= mostBytes) {
            bytes += pieces.get(count++).frameBytes();
        }
        return pieces.subList(0, count);
    }

    private static int bytesOf(List<Piece> pieces) {
        return pieces.stream().mapToInt(Piece::frameBytes).sum();
    }
}
