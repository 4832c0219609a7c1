package dev.satchel.client.remotes.satchel;

import dev.satchel.client.Cancellation;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.settings.Settings;

/**
 * Fits requests to one direction of a link, much as TCP fits packets. It keeps a window of bytes in flight that grows
 * while requests are answered within a second and shrinks when they take several. So a fast link gets large requests on
 * many streams, and on a slow one progress is still confirmed often and little is lost to a cut.
 */
final class RequestPacer {
    /** Passes a reverse proxy's usual cap of 1 MiB. */
    static final int MODEST_BYTES = 1_000_000;

    private static final int MIB = 1 << 20;
    private static final int LEAST_BYTES = 64 << 10;
    private static final long QUICK_NANOS = 1_000_000_000L;
    private static final long SLOW_NANOS = 3_000_000_000L;

    private final Settings settings;
    private final SlowLinkDetector slowLink;
    private long cautiousBytes;
    private long nextCautiousBytes = 16L * MIB;
    private long window = 4L * MODEST_BYTES;
    private int cap = Integer.MAX_VALUE;
    private int largestPassed = MODEST_BYTES;
    private long bytesInFlight;
    private int requestsInFlight;

    RequestPacer(Settings settings, SlowLinkDetector slowLink) {
        this.settings = settings;
        this.slowLink = slowLink;
    }

    SlowLinkDetector slowLink() {
        return slowLink;
    }

    /** How many batches a transfer may hold: one for each stream, and four more being read or written. */
    int batches() {
        return streams() + 4;
    }

    /** The size of a batch. All of them together stay under 64 MiB, and under a quarter of the heap. */
    int batchBytes() {
        long budget = Math.min(64 * MIB, Runtime.getRuntime().maxMemory() / 4);
        // An array of just under a whole number of MiB wastes no region of the heap.
        return (int) Math.max(1, budget / batches() / MIB) * MIB - 1024;
    }

    /** The size to aim for. A request takes one chunk even if that is larger. */
    synchronized int requestBytes() {
        int allowed = Math.min(cap, cautiousBytes > 0 ? largestPassed : batchBytes());
        return (int) Math.max(LEAST_BYTES, Math.min(window / streams(), allowed));
    }

    /** Waits until the window has room for a request. The caller closes the permit when the request has ended. */
    Permit admit(int bytes, Cancellation cancellation) {
        try (Cancellation.Registration ignored = cancellation.onCancel(this::wake)) {
            synchronized (this) {
                while (requestsInFlight > 0 && (requestsInFlight >= streams() || bytesInFlight + bytes > window)) {
                    cancellation.check();
                    wait();
                }
                requestsInFlight++;
                bytesInFlight += bytes;
                return new Permit(bytes);
            }
        } catch (InterruptedException e) {
            throw ProblemCode.CANCELLED
                    .exception("The transfer was interrupted.")
                    .causedBy(e);
        }
    }

    /** Records that a request of this size was refused as too large. */
    synchronized void refused(int bytes) {
        cap = Math.min(cap, bytes > MODEST_BYTES ? MODEST_BYTES : bytes / 2);
    }

    /**
     * Records that a request of this size lost its connection. Some proxies hang up instead of answering 413. So if no
     * request this large has succeeded yet, requests stay at a size that has, for a number of bytes that grows each
     * time.
     */
    synchronized void broke(int bytes) {
        if (bytes > largestPassed && cautiousBytes <= 0) {
            cautiousBytes = nextCautiousBytes;
            nextCautiousBytes = Math.min(4 * nextCautiousBytes, Limits.FILE_BYTES);
        }
    }

    synchronized void passed(int bytes) {
        largestPassed = Math.max(largestPassed, bytes);
        cautiousBytes -= bytes;
    }

    private int streams() {
        return settings.get(HttpSettings.STREAMS);
    }

    private synchronized void wake() {
        notifyAll();
    }

    /** One request's share of the window. */
    final class Permit implements AutoCloseable {
        private final int bytes;
        private final long started = System.nanoTime();
        private boolean confirmed;

        private Permit(int bytes) {
            this.bytes = bytes;
        }

        void confirm() {
            confirmed = true;
        }

        @Override
        public void close() {
            long took = System.nanoTime() - started;
            synchronized (RequestPacer.this) {
                if (took > SLOW_NANOS) {
                    window = Math.max(LEAST_BYTES, window - bytes + bytes * SLOW_NANOS / took / 2);
                } else if (confirmed && took < QUICK_NANOS) {
                    window = Math.min(window + bytes, (long) streams() * batchBytes());
                }
                requestsInFlight--;
                bytesInFlight -= bytes;
                RequestPacer.this.notifyAll();
            }
        }
    }
}
