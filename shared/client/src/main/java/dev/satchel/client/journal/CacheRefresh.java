package dev.satchel.client.journal;

import com.google.common.hash.Hashing;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Stores one listing in the cache, page by page, and then removes the cached paths that the listing did not have. */
public final class CacheRefresh {
    private final RemoteCache cache;
    private final KnownPaths paths;
    private final RemotePath top;
    private final boolean recursive;
    private final Instant now;
    private final Executor unlessOutdated;
    // Hashes, as a million paths would not fit a small heap.
    private final LongStream.Builder listed = LongStream.builder();
    private boolean topIsFile;

    CacheRefresh(
            RemoteCache cache,
            KnownPaths paths,
            RemotePath top,
            boolean recursive,
            Instant now,
            Executor unlessOutdated) {
        this.cache = cache;
        this.paths = paths;
        this.top = top;
        this.recursive = recursive;
        this.now = now;
        this.unlessOutdated = unlessOutdated;
    }

    public void add(List<Entry> page) {
        for (Entry entry : page) {
            listed.add(hash(entry.path()));
            topIsFile |= entry.path().equals(top) && !entry.isFolder();
        }
        unlessOutdated.execute(() -> cache.store(page.stream()
                .map(entry -> new KnownPath(entry, null, recursive && entry.isFolder() ? now : null))
                .toList()));
    }

    public void finish(@Nullable Revision revision) {
        long[] hashes = listed.build().sorted().toArray();
        List<RemotePath> gone = new ArrayList<>();
        cache.forEachIn(top, recursive, known -> {
            if (Arrays.binarySearch(hashes, hash(known.entry().path())) < 0) {
                gone.add(known.entry().path());
            }
        });
        unlessOutdated.execute(() -> {
            paths.removeAll(gone);
            if (!topIsFile) {
                Entry folder = paths.at(top)
                        .map(KnownPath::entry)
                        .filter(Entry::isFolder)
                        .orElse(Entry.folder(top, now, Metadata.NONE));
                cache.store(List.of(new KnownPath(folder, null, now)));
            }
            cache.heard(revision);
        });
    }

    /** The remote has nothing at the path. */
    public void notFound() {
        unlessOutdated.execute(() -> paths.removeAll(List.of(top)));
    }

    private static long hash(RemotePath path) {
        return Hashing.murmur3_128().hashUnencodedChars(path.toString()).asLong();
    }
}
