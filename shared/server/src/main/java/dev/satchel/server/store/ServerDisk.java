package dev.satchel.server.store;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's own disk: the space that must stay free on it, and how its failures are reported to a client. */
public final class ServerDisk {
    private static final Logger LOG = LoggerFactory.getLogger(ServerDisk.class);

    private final Path folder;
    private final long reserve;
    private volatile @Nullable FileStore volume;

    /** I/O on the server's disk that has a result. */
    @FunctionalInterface
    public interface Call<T> {
        T call() throws IOException;
    }

    /** I/O on the server's disk that has none. */
    @FunctionalInterface
    public interface Action {
        void run() throws IOException;
    }

    public ServerDisk(Path folder, long reserve) {
        this.folder = folder;
        this.reserve = reserve;
    }

    /** Refuses new content while the disk is nearly full, which leaves the catalog room to delete and sweep. */
    public void requireRoom() {
        requireRoom(0);
    }

    /** Refuses content that would leave the disk nearly full. */
    public void requireRoom(long bytes) {
        if (usable() - bytes < reserve) {
            throw full();
        }
    }

    /**
     * Whether a sweep may write so much. It may use three quarters of the reserve to free space, and else must leave
     * twice the reserve.
     */
    public boolean canRewrite(long bytes, boolean freesSpace) {
        long left = usable() - bytes;
        return freesSpace ? left >= reserve / 4 : left / 2 >= reserve;
    }

    /** Runs I/O, and turns its failure into a {@link #problem}. */
    public static <T> T call(Call<T> io) {
        try {
            return io.call();
        } catch (IOException e) {
            throw problem(e);
        }
    }

    public static void run(Action io) {
        try {
            io.run();
        } catch (IOException e) {
            throw problem(e);
        }
    }

    public static SatchelException problem(IOException failure) {
        SatchelException problem = LocalProblems.isDiskFull(failure)
                ? full()
                : ProblemCode.UNAVAILABLE.exception("The server cannot use its disk. Try again, or ask its operator.");
        return problem.causedBy(failure);
    }

    private static SatchelException full() {
        return ProblemCode.REMOTE_FULL.exception("The server's disk is full. Ask its operator to free some space.");
    }

    private long usable() {
        try {
            FileStore known = volume;
            if (known == null) {
                known = Files.getFileStore(folder);
                volume = known;
            }
            return known.getTotalSpace() > 0 ? known.getUsableSpace() : Long.MAX_VALUE;
        } catch (IOException | UnsupportedOperationException e) {
            LOG.debug("The free space in {} is unknown", folder, e);
            return Long.MAX_VALUE;
        }
    }
}
