package dev.satchel.client.remotes.satchel;

import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.ChunkTree;
import dev.satchel.protocol.chunk.Chunker;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to bring a transaction's content to the server.
 *
 * <p>The calling thread reads, cuts and hashes files into batches, and hands each to the {@link ChunkSender}. When it
 * holds as many batches as it may, it waits for the oldest, notes the files that ended in it, and reuses its buffer.
 */
final class UploadPipeline {
    private final UploadDelivery delivery;
    private final StagedFiles staged;
    private final ChangeList list;
    private final ChunkSender sender;
    private final TaskGroup tasks;
    private final RequestPacer pacer;
    private final AtomicReference<@Nullable UploadCheckpoint> checkpoint;
    private final Deque<ChunkBatch> inFlight = new ArrayDeque<>();
    private final Deque<byte[]> spare = new ArrayDeque<>();
    private ChunkBatch batch = new ChunkBatch(new byte[RequestPacer.MODEST_BYTES]);
    private int changesRead;

    UploadPipeline(
            UploadDelivery delivery,
            StagedFiles staged,
            ChangeList list,
            ChunkSender sender,
            TaskGroup tasks,
            RequestPacer pacer,
            AtomicReference<@Nullable UploadCheckpoint> checkpoint) {
        this.delivery = delivery;
        this.staged = staged;
        this.list = list;
        this.sender = sender;
        this.tasks = tasks;
        this.pacer = pacer;
        this.checkpoint = checkpoint;
    }

    void run() {
        UploadCheckpoint resumable = checkpoint.get();
        try {
            for (Change<UploadContent> change : list.changes()) {
                tasks.check();
                if (change.content() != null) {
                    take(change.asWrite().orElseThrow(), resumable);
                }
                changesRead++;
            }
            seal();
            while (!inFlight.isEmpty()) {
                settleOldest();
            }
            list.awaitPages(tasks);
        } catch (IOException e) {
            throw new UncheckedIOException("Content promises to throw no IOException", e);
        } finally {
            settleConfirmed();
            staged.save(list.progress());
        }
    }

    private void take(Change.Write<UploadContent> write, @Nullable UploadCheckpoint resumable) throws IOException {
        OutgoingFile file = new OutgoingFile(write, delivery.meter());
        if (staged.has(write.content())) {
            sender.countHeld(file, file.size);
            file.meter().finish();
            return;
        }
        ChunkTree.Builder tree = ChunkTree.builder(this::addIndex);
        long offset = 0;
        if (resumable != null && resumable.file.fingerprint.equals(file.fingerprint)) {
            offset = resumable.offset;
            tree = resumable.tree.copy(this::addIndex);
            file.resumeAt(resumable);
            sender.countHeld(file, offset);
        }
        try (InputStream in = write.content().open(offset, file.size - offset)) {
            cut(in, file, offset, tree);
        }
        file.endAt(tree.finish());
        batch.ending.add(file);
        if (!batch.hasRoomFor(0)) {
            nextBatch(0);
        }
    }

    /** Reads straight into the batch, as far ahead as the longest chunk. */
    private void cut(InputStream in, OutgoingFile file, long from, ChunkTree.Builder tree) throws IOException {
        int held = 0;
        long offset = from;
        while (offset < file.size) {
            tasks.check();
            int wanted = (int) Math.min(Chunker.MAX_BYTES, file.size - offset);
            if (!batch.hasRoomFor(wanted)) {
                if (offset > from) {
                    batch.checkpoint = new UploadCheckpoint(file, offset, tree.copy((chunk, bytes, at, length) -> {}));
                }
                nextBatch(held);
            }
            if (in.readNBytes(batch.buffer, batch.used + held, wanted - held) < wanted - held) {
                throw new EOFException("Content ended before its size");
            }
            int length = Chunker.cut(batch.buffer, batch.used, wanted);
            ChunkRef chunk = ChunkRef.ofContent(batch.buffer, batch.used, length);
            batch.chunks.add(new OutgoingChunk(chunk.digest(), batch.buffer, batch.used, length, file));
            batch.used += length;
            tree.add(chunk);
            held = wanted - length;
            offset += length;
        }
    }

    private void addIndex(ChunkRef index, byte[] bytes, int offset, int length) {
        batch.chunks.add(
                new OutgoingChunk(index.digest(), Arrays.copyOfRange(bytes, offset, offset + length), 0, length, null));
    }

    /** Carries over the {@code held} bytes that have been read but not cut. */
    private void nextBatch(int held) {
        ChunkBatch full = batch;
        seal();
        settleConfirmed();
        if (inFlight.size() >= pacer.batches()) {
            settleOldest();
        }
        // Batches start small, so that sending starts early and a small transaction takes little memory.
        int size = Math.min(2 * full.buffer.length, pacer.batchBytes());
        spare.removeIf(buffer -> buffer.length < size);
        batch = new ChunkBatch(spare.isEmpty() ? new byte[size] : spare.pop());
        System.arraycopy(full.buffer, full.used, batch.buffer, 0, held);
        staged.saveIfDue(list::progress);
    }

    private void seal() {
        batch.changesCovered = changesRead;
        batch.confirmed = sender.send(batch);
        inFlight.add(batch);
    }

    private void settleConfirmed() {
        while (!inFlight.isEmpty() && TaskGroup.hasSucceeded(inFlight.element().confirmed)) {
            settle(inFlight.remove());
        }
    }

    private void settleOldest() {
        tasks.await(inFlight.element().confirmed);
        settle(inFlight.remove());
    }

    /** The server has all of this batch and of those before it. */
    private void settle(ChunkBatch done) {
        for (OutgoingChunk chunk : done.repeated) {
            if (chunk.file() != null) {
                chunk.file().meter().spared(chunk.length());
            }
        }
        for (OutgoingFile file : done.ending) {
            staged.add(file.fingerprint, file.stored());
            file.meter().finish();
        }
        if (done.checkpoint != null) {
            checkpoint.set(done.checkpoint);
        }
        list.sendFullPages(done.changesCovered, tasks);
        spare.push(done.buffer);
    }
}
