package dev.satchel.client.deliver.web;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.platform.ThrottledStreams;
import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.platform.http.HttpReply;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;

/**
 * Fetches the rest of a file as parallel ranges, and gives it out in order. So what is on the disk is always the file's
 * beginning, which is all that resuming and hashing need.
 */
record ParallelRanges(WebRequests requests, WebResource resource, TransferMeter meter, int streams) {
    static final int BYTES = 4 << 20;

    private static final int SLICE_BYTES = 64 << 10;

    /** Takes the first {@code length} of {@code bytes}. */
    interface Sink {
        void write(byte[] bytes, int length);
    }

    private record Started(byte[] buffer, CompletableFuture<?> written) {}

    private static final class RefusedException extends RuntimeException {}

    ParallelRanges {
        streams = (int) Math.min(streams, Math.max(2, Runtime.getRuntime().maxMemory() / 4 / BYTES));
    }

    /** Passes on a reply's body, or its first {@code most} bytes. */
    static void copy(InputStream body, long most, byte[] buffer, Sink sink) {
        try {
            for (long left = most; left > 0; ) {
                int count = body.read(buffer, 0, (int) Math.min(left, buffer.length));
                if (count < 0) {
                    return;
                }
                sink.write(buffer, count);
                left -= count;
            }
        } catch (IOException e) {
            throw new UncheckedIOException("A reply promises to throw no IOException", e);
        }
    }

    /** Returns false, having stopped, if a range is refused, or the file has changed. */
    boolean fetch(long from, Sink sink, Cancellation cancellation) {
        try (TaskGroup tasks = new TaskGroup("ranges", cancellation)) {
            tasks.lead(() -> {
                Deque<Started> started = new ArrayDeque<>();
                for (long offset = from; offset < resource.size(); offset += BYTES) {
                    CompletableFuture<?> turn = started.isEmpty()
                            ? CompletableFuture.completedFuture(null)
                            : started.getLast().written();
                    byte[] buffer = started.size() < streams ? new byte[BYTES] : bufferOf(started.remove(), tasks);
                    long first = offset;
                    started.add(new Started(buffer, tasks.run(() -> fetchOne(first, buffer, turn, sink, tasks))));
                }
                tasks.await(started.getLast().written());
            });
            return true;
        } catch (RefusedException e) {
            return false;
        }
    }

    private static byte[] bufferOf(Started oldest, TaskGroup tasks) {
        tasks.await(oldest.written());
        return oldest.buffer();
    }

    /** Holds the range in {@code buffer} for as long as the one before it is being written. */
    private void fetchOne(long first, byte[] buffer, CompletableFuture<?> turn, Sink sink, TaskGroup tasks) {
        int length = (int) Math.min(BYTES, resource.size() - first);
        ByteBuffer held = ByteBuffer.wrap(buffer);
        try (HttpReply reply =
                requests.get(resource.range(first, Long.toString(first + length - 1)), tasks.cancellation())) {
            if (resource.endOfRange(reply, first).orElse(-1) != first + length || reply.length() != length) {
                throw new RefusedException();
            }
            copy(ThrottledStreams.input(reply.body(), meter), length, new byte[SLICE_BYTES], (bytes, count) -> {
                held.put(bytes, 0, count);
                if (TaskGroup.hasSucceeded(turn)) {
                    sink.write(buffer, held.position());
                    held.clear();
                }
            });
        }
        tasks.await(turn);
        sink.write(buffer, held.position());
    }
}
