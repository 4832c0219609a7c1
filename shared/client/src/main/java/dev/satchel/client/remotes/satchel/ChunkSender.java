package dev.satchel.client.remotes.satchel;

import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.platform.ThrottledStreams;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.platform.http.RequestBody;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.protocol.wire.ChunkCompressor;
import dev.satchel.protocol.wire.DigestBodies;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.WireApi;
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

    private final ServerCalls calls;
    private final String upload;
    private final TransferMeter meter;
    private final RequestPacer pacer;
    private final TaskGroup tasks;
    private final AtomicLong receivedEarlier;
    private final ChunkCompressor packer = new ChunkCompressor();
    private final Set<Sha256> lately = new LinkedHashSet<>();
    private CompletableFuture<?> lastTurn = CompletableFuture.completedFuture(null);

    /** {@code upload} is what the server knew of the transaction when this attempt began. */
    ChunkSender(ServerCalls calls, UploadInfo upload, TransferMeter meter, RequestPacer pacer, TaskGroup tasks) {
        this.calls = calls;
        this.upload = upload.transaction();
        this.receivedEarlier = new AtomicLong(upload.bytes());
        this.meter = meter;
        this.pacer = pacer;
        this.tasks = tasks;
    }

    /** Completes when the server has each chunk of the batch, but for those that an earlier batch is bringing. */
    CompletableFuture<?> send(ChunkBatch batch) {
        CompletableFuture<List<OutgoingChunk>> missing = tasks.supply(() -> askMissing(batch.pieces));
        CompletableFuture<List<CompletableFuture<?>>> turn = tasks.after(lastTurn, () -> {
            hashFiles(batch);
            return dispatch(batch, tasks.await(missing));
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

    private List<OutgoingChunk> askMissing(List<OutgoingChunk> pieces) {
        List<OutgoingChunk> missing = new ArrayList<>();
        if (!pieces.isEmpty()) {
            TooLargeException.halving(pieces, run -> askMissing(run, missing));
        }
        return missing;
    }

    private void askMissing(List<OutgoingChunk> pieces, List<OutgoingChunk> missing) {
        byte[] digests =
                DigestBodies.encode(pieces.stream().map(OutgoingChunk::digest).toList());
        BitSet answer = calls.ask(
                calls.post(WireApi.missing(upload), RequestBody.of(WireApi.BINARY_TYPE, digests)),
                (byte[] bitmap) -> DigestBodies.decodeMissing(bitmap, pieces.size()),
                tasks.cancellation());
        for (int i = 0; i < pieces.size(); i++) {
            OutgoingChunk piece = pieces.get(i);
            if (answer.get(i)) {
                missing.add(piece);
            } else if (piece.file() != null) {
                countHeld(piece.file(), piece.length());
            }
        }
    }

    private static void hashFiles(ChunkBatch batch) {
        for (OutgoingChunk piece : batch.pieces) {
            if (piece.file() != null) {
                piece.file().hash(piece);
            }
        }
        if (batch.checkpoint != null) {
            batch.checkpoint.whole = Sha256.copyOf(batch.checkpoint.file.whole());
        }
    }

    private List<CompletableFuture<?>> dispatch(ChunkBatch batch, List<OutgoingChunk> missing) {
        List<OutgoingChunk> fresh = new ArrayList<>();
        boolean compress = pacer.speed().isSlow();
        for (OutgoingChunk piece : missing) {
            if (isFirst(piece.digest())) {
                fresh.add(compress ? piece.packedBy(packer) : piece);
            } else {
                batch.repeated.add(piece);
            }
        }
        List<CompletableFuture<?>> requests = new ArrayList<>();
        int start = 0;
        while (start < fresh.size()) {
            List<OutgoingChunk> run = firstRun(fresh.subList(start, fresh.size()), pacer.requestBytes());
            RequestPacer.Slot slot = pacer.admit(bytesOf(run), tasks.cancellation());
            requests.add(tasks.run(() -> {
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

    private void post(List<OutgoingChunk> pieces) {
        int bytes = bytesOf(pieces);
        // Asking for a file's meter shows it as in flight, which a small file is too briefly to matter.
        pieces.stream()
                .map(OutgoingChunk::file)
                .filter(file -> file != null && file.size > Chunker.MIN_BYTES)
                .forEach(OutgoingFile::meter);
        try {
            pacer.speed().measure(() -> {
                calls.tell(calls.post(WireApi.chunks(upload), frames(pieces, bytes)), tasks.cancellation());
                return bytes;
            });
        } catch (TooLargeException e) {
            pacer.refused(bytes);
            throw e;
        } catch (SatchelException e) {
            if (e.code() == ProblemCode.UNREACHABLE) {
                pacer.broke(bytes);
            }
            throw e;
        }
        pacer.passed(bytes);
        for (OutgoingChunk piece : pieces) {
            if (piece.file() != null) {
                piece.file().meter().moved(piece.length());
            }
        }
    }

    private RequestBody frames(List<OutgoingChunk> pieces, int bytes) {
        return new RequestBody(WireApi.BINARY_TYPE, bytes, out -> {
            FrameWriter frames = new FrameWriter(ThrottledStreams.output(out, meter));
            for (OutgoingChunk piece : pieces) {
                frames.writePacked(piece.digest(), piece.length(), piece.bytes(), piece.offset(), piece.size());
            }
        });
    }

    private static List<OutgoingChunk> firstRun(List<OutgoingChunk> pieces, int mostBytes) {
        int count = 1;
        int bytes = pieces.get(0).frameBytes();
        while (count < pieces.size() && bytes + pieces.get(count).frameBytes() <= mostBytes) {
            bytes += pieces.get(count++).frameBytes();
        }
        return pieces.subList(0, count);
    }

    private static int bytesOf(List<OutgoingChunk> pieces) {
        return pieces.stream().mapToInt(OutgoingChunk::frameBytes).sum();
    }
}
