package dev.satchel.client.platform.link;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.TaskGroup;
import dev.satchel.protocol.ProblemCode;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Fetches the rest of a file as ranges side by side, and gives it out in order. So what is on the disk is always the file's
 * beginning, which is all that resuming and hashing need.
 */
public record OrderedRanges(ConnectionGate gate, Source source, Sink sink) {
    /** A shorter rest is fetched in one request. */
    public static final int WORTHWHILE_BYTES = 4 << 20;

    private static final int LEAST_BYTES = 256 << 10;
    private static final int SLICE_BYTES = 64 << 10;

    public interface Source {
        /** Exactly that range, from a request that the gate admits; or empty if the host does not give it. */
        Optional<InputStream> open(long offset, int length, Cancellation cancellation);
    }

    /** Called by one thread at a time. */
    public interface Sink {
        void write(byte[] bytes, int offset, int length);
    }

    private record Held(byte[] bytes, int length) {}

    private static final class RefusedException extends RuntimeException {}

    /** Returns false, having stopped, if a range is refused. What has been given out until then is sound. */
    public boolean fetch(long from, long size, Cancellation cancellation) {
        try (TaskGroup tasks = new TaskGroup("ranges", cancellation)) {
            tasks.lead(() -> {
                CompletableFuture<?> written = CompletableFuture.completedFuture(null);
                for (long offset = from; offset < size; ) {
                    tasks.check();
                    int length = (int) Math.min(Math.max(LEAST_BYTES, gate.requestBytes()), size - offset);
                    written = start(offset, length, written, tasks);
                    offset += length;
                }
                written.join();
            });
            return true;
        } catch (RefusedException e) {
            return false;
        }
    }

    private CompletableFuture<?> start(long offset, int length, CompletableFuture<?> turn, TaskGroup tasks) {
        Cancellation.Registration room = gate.reserve(length, tasks.cancellation());
        CompletableFuture<Held> fetched = tasks.supply(() -> fetchOne(offset, length, turn, tasks.cancellation()));
        return tasks.after(CompletableFuture.allOf(fetched, turn), () -> {
                    Held held = fetched.join();
                    sink.write(held.bytes, 0, held.length);
                    return true;
                })
                .whenComplete((done, failure) -> room.close());
    }

    /** Returns what has arrived while an earlier range was still being written. */
    private Held fetchOne(long offset, int length, CompletableFuture<?> turn, Cancellation cancellation) {
        try (InputStream in = source.open(offset, length, cancellation).orElseThrow(RefusedException::new)) {
            byte[] buffer = new byte[TaskGroup.hasSucceeded(turn) ? Math.min(length, SLICE_BYTES) : length];
            int held = 0;
            for (int left = length; left > 0; ) {
                int count = in.read(buffer, held, Math.min(left, buffer.length - held));
                if (count < 0) {
                    throw new EOFException("A range ended early");
                }
                left -= count;
                held += count;
                if (TaskGroup.hasSucceeded(turn)) {
                    sink.write(buffer, 0, held);
                    held = 0;
                }
            }
            // Reading to the end lets the connection be used again.
            if (in.read() >= 0) {
                throw new IOException("A range is longer than was asked for");
            }
            return new Held(buffer, held);
        } catch (IOException e) {
            throw ProblemCode.UNAVAILABLE
                    .exception("The host sent only a part of the file. Try again.")
                    .causedBy(e);
        }
    }
}
