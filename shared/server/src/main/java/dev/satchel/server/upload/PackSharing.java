package dev.satchel.server.upload;

import dev.satchel.protocol.wire.FrameReader;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.access.TokenUser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Lets the small requests of one upload that end at about the same time share a pack. The first to end waits a little for the
 * others and then writes for all, so none is answered before its chunks are durable.
 */
final class PackSharing {
    private static final long LONGEST_WAIT_NANOS = 1_000_000_000L;
    /** With fewer other requests on their way, the sender's link would be idle during the wait. */
    private static final int WORTH_WAITING_FOR = 3;

    private static final int FULL_BYTES = 8 << 20;
    private static final int FULL_CHUNKS = WireApi.MAX_CHUNKS / 2;

    private static final int SMALL_BYTES = 1 << 20;

    private final Semaphore memory =
            new Semaphore((int) Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 6));
    private final Map<Sender, Integer> arriving = new HashMap<>();
    private final Map<Sender, Group> open = new HashMap<>();

    private record Sender(TokenUser user, String upload) {}

    private static final class Group {
        final List<FrameReader.Frame> frames = new ArrayList<>();
        final CompletableFuture<Boolean> kept = new CompletableFuture<>();
        long bytes;

        boolean isFull() {
            return bytes >= FULL_BYTES || frames.size() >= FULL_CHUNKS;
        }
    }

    /** Counts a request whose body is being read. */
    synchronized Arrival begin(TokenUser user, String upload) {
        Sender sender = new Sender(user, upload);
        arriving.merge(sender, 1, Integer::sum);
        return new Arrival(sender);
    }

    /** One request. */
    final class Arrival implements AutoCloseable {
        private final Sender sender;
        private final long began = System.nanoTime();
        private final List<FrameReader.Frame> frames = new ArrayList<>();
        private int heldBytes;
        private boolean ended;

        private Arrival(Sender sender) {
            this.sender = sender;
        }

        /** Keeps a copy of the chunk, unless the request is too large to share a pack or memory is short. */
        boolean hold(FrameReader.Frame frame) {
            if (ended
                    || frames.size() >= FULL_CHUNKS
                    || heldBytes + frame.length() > SMALL_BYTES
                    || !memory.tryAcquire(frame.length())) {
                return false;
            }
            heldBytes += frame.length();
            frames.add(new FrameReader.Frame(
                    frame.digest(), Arrays.copyOf(frame.bytes(), frame.length()), frame.length()));
            return true;
        }

        /** Gives back the chunks that it holds, for a pack of the request's own. It holds no more after that. */
        List<FrameReader.Frame> withdraw() {
            List<FrameReader.Frame> held = List.copyOf(frames);
            close();
            return held;
        }

        boolean holdsAny() {
            return !frames.isEmpty();
        }

        /** Returns once its chunks are kept: by {@code keep}, with those of others, or by another request. */
        void share(Consumer<List<FrameReader.Frame>> keep) {
            Group group;
            boolean first;
            synchronized (PackSharing.this) {
                first = !open.containsKey(sender);
                group = open.computeIfAbsent(sender, any -> new Group());
                group.frames.addAll(frames);
                group.bytes += heldBytes;
                if (group.isFull()) {
                    open.remove(sender);
                }
                end();
            }
            if (first) {
                keepForAll(group, keep);
            }
            try {
                group.kept.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            }
        }

        @Override
        public void close() {
            end();
            frames.clear();
            memory.release(heldBytes);
            heldBytes = 0;
        }

        private void end() {
            synchronized (PackSharing.this) {
                if (!ended) {
                    ended = true;
                    arriving.computeIfPresent(sender, (same, count) -> count == 1 ? null : count - 1);
                    PackSharing.this.notifyAll();
                }
            }
        }

        private void keepForAll(Group group, Consumer<List<FrameReader.Frame>> keep) {
            try {
                awaitOthers(group);
                keep.accept(group.frames);
                group.kept.complete(true);
            } catch (InterruptedException | RuntimeException | Error e) {
                group.kept.completeExceptionally(e);
            }
        }

        /** The wait is in proportion to the request's own time, so that it costs a connection little. */
        private void awaitOthers(Group group) throws InterruptedException {
            long now = System.nanoTime();
            long until = now + Math.min(LONGEST_WAIT_NANOS, (now - began) / 6);
            synchronized (PackSharing.this) {
                try {
                    while (!group.isFull()
                            && arriving.getOrDefault(sender, 0) >= WORTH_WAITING_FOR
                            && until - System.nanoTime() > 0) {
                        TimeUnit.NANOSECONDS.timedWait(PackSharing.this, until - System.nanoTime());
                    }
                } finally {
                    open.remove(sender, group);
                }
            }
        }
    }
}
