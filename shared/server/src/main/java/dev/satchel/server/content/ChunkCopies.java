package dev.satchel.server.content;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.catalog.PackRow;
import dev.satchel.server.store.PackStore;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads chunks from whichever copy is sound, and records the damage that it meets. Any thread may call it, outside a
 * transaction.
 */
public record ChunkCopies(Catalog catalog, PackStore store) {
    private static final Logger LOG = LoggerFactory.getLogger(ChunkCopies.class);

    /** A copy that has just been read sound. */
    record Sound(ChunkLocation location, byte[] bytes) {}

    /**
     * What was found in a pack.
     *
     * @param intact whether every byte is as it was written, the framing too
     * @param isNew whether any of the damage had not been recorded
     */
    public record Finding(boolean intact, List<ChunkLocation> damaged, boolean isNew) {}

    /** Reads a whole pack, and brings the catalog's record of its damage up to date. */
    public Finding examine(PackRow pack) {
        Set<ChunkLocation> sound = new HashSet<>();
        boolean intact = readSound(pack, (chunk, bytes) -> sound.add(chunk));
        List<ChunkLocation> damaged =
                pack.chunks().stream().filter(chunk -> !sound.contains(chunk)).toList();
        List<ChunkLocation> recovered = catalog.read(tables -> tables.damage().in(pack.id())).stream()
                .filter(sound::contains)
                .toList();
        if (!recovered.isEmpty()) {
            catalog.update(tables -> tables.damage().clear(pack.id(), recovered));
        }
        return new Finding(intact, damaged, !damaged.isEmpty() && record(pack.id(), damaged));
    }

    /**
     * As {@link PackReader#read}, but goes on past a part that cannot be read. The failure may be temporary, so a chunk
     * that it does not show must not be taken for lost.
     */
    public boolean readSound(PackRow pack, BiConsumer<ChunkLocation, byte[]> sound) {
        Set<ChunkLocation> shown = new HashSet<>();
        AtomicBoolean reading = new AtomicBoolean(true);
        try {
            return PackReader.read(store, pack, (chunk, bytes) -> {
                reading.set(false);
                sound.accept(chunk, bytes);
                shown.add(chunk);
                reading.set(true);
            });
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.UNAVAILABLE || !reading.get()) {
                throw e;
            }
        }
        for (ChunkLocation chunk : pack.chunks()) {
            if (!shown.contains(chunk)) {
                readIfReadable(chunk).ifPresent(bytes -> {
                    sound.accept(chunk, bytes);
                    shown.add(chunk);
                });
            }
        }
        return shown.size() == pack.chunks().size();
    }

    /** Reads a copy of each chunk that lies outside one pack, and returns the chunks that have no sound one there. */
    public Set<Sha256> unprovenOutside(long pack, List<Sha256> digests) {
        Map<Sha256, ChunkLocation> others = new LinkedHashMap<>();
        catalog.read(tables -> tables.packs().copies(digests)).stream()
                .filter(copy -> copy.pack() != pack)
                .sorted(Comparator.comparingLong(ChunkLocation::pack).thenComparingInt(ChunkLocation::start))
                .forEach(copy -> others.putIfAbsent(copy.digest(), copy));
        Set<Sha256> unproven = new HashSet<>(digests);
        for (ChunkRun run : ChunkRun.over(List.copyOf(others.values()))) {
            try (RunReader reader = new RunReader(store, run)) {
                run.chunks().stream().filter(reader::next).forEachOrdered(copy -> unproven.remove(copy.digest()));
            }
        }
        unproven.removeIf(
                digest -> firstSound(digest, copy -> copy.pack() != pack).isPresent());
        return unproven;
    }

    /** Whether this very copy can be read sound. If it has other bytes, that is recorded. */
    public boolean prove(ChunkLocation copy) {
        try {
            return tryRead(copy).isPresent();
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.UNAVAILABLE) {
                throw e;
            }
            return false;
        }
    }

    Optional<Sound> firstSound(Sha256 digest) {
        return firstSound(digest, copy -> true);
    }

    /** Empty if the copy is damaged, which is then recorded. */
    Optional<byte[]> tryRead(ChunkLocation copy) {
        Optional<byte[]> bytes = readOnce(copy);
        if (bytes.isEmpty()) {
            noteQuietly(() -> record(copy.pack(), List.of(copy)));
        }
        return bytes;
    }

    /** It asks the catalog again after each failure, since a sweep may have moved the chunk. */
    private Optional<Sound> firstSound(Sha256 digest, Predicate<ChunkLocation> allowed) {
        Set<ChunkLocation> tried = new HashSet<>();
        Predicate<ChunkLocation> untried = copy -> allowed.test(copy) && !tried.contains(copy);
        SatchelException unreadable = null;
        while (true) {
            Optional<ChunkLocation> trusted = catalog
                    .read(tables -> tables.packs().copies(List.of(digest)))
                    .stream()
                    .filter(untried)
                    .min(Comparator.comparingLong(ChunkLocation::pack));
            // A copy that was damaged may have been put back from a backup.
            ChunkLocation copy = trusted.or(
                            () -> catalog.read(tables -> tables.damage().copiesOf(digest)).stream()
                                    .filter(untried)
                                    .findFirst())
                    .orElse(null);
            if (copy == null) {
                if (unreadable != null) {
                    throw unreadable;
                }
                return Optional.empty();
            }
            tried.add(copy);
            try {
                Optional<byte[]> bytes = trusted.isPresent() ? tryRead(copy) : readOnce(copy);
                if (bytes.isPresent()) {
                    if (trusted.isEmpty()) {
                        noteQuietly(
                                () -> catalog.update(tables -> tables.damage().clear(copy.pack(), List.of(copy))));
                    }
                    return Optional.of(new Sound(copy, bytes.get()));
                }
            } catch (SatchelException e) {
                // A failure to read is reported, for a retry, only if the copy is not already known to be damaged.
                unreadable = trusted.isPresent() ? e : unreadable;
            }
        }
    }

    private Optional<byte[]> readOnce(ChunkLocation copy) {
        try (RunReader reader = new RunReader(store, new ChunkRun(List.of(copy)))) {
            return reader.next(copy) ? Optional.of(reader.bytes()) : Optional.empty();
        }
    }

    /** A chunk that cannot be read while the store answers, as on a bad sector, counts as damaged. */
    private Optional<byte[]> readIfReadable(ChunkLocation copy) {
        try {
            return readOnce(copy);
        } catch (SatchelException e) {
            store.check();
            return Optional.empty();
        }
    }

    private boolean record(long pack, List<ChunkLocation> damaged) {
        int fresh = catalog.write(tables -> tables.damage().record(pack, damaged));
        if (fresh > 0) {
            LOG.warn(
                    "The pack {}.pack is missing or damaged, in {} of its chunks. Run 'satchel server verify' to see which files it affects.",
                    HexFormat.of().toHexDigits(pack),
                    fresh);
        }
        return fresh > 0;
    }

    /** A read goes on even if the catalog cannot be written to. */
    private static void noteQuietly(Runnable note) {
        try {
            note.run();
        } catch (SatchelException e) {
            LOG.warn("The state of a chunk could not be recorded: {}", e.getMessage());
        }
    }
}
