package dev.satchel.client.deliver.copy;

import com.google.common.collect.Lists;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Home;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.journal.CopiedSource;
import dev.satchel.client.platform.StreamSlices;
import dev.satchel.client.platform.disk.FileRangeStream;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Saves all that the private copies hold as plain files. The journal helps if there is one, and is not needed. */
public final class CopyRescue {
    private final CopyFolder copies;
    private final PlainFileSaver saver;
    private final Cancellation cancellation;

    private CopyRescue(CopyFolder copies, Path folder, Cancellation cancellation) {
        this.copies = copies;
        this.saver = new PlainFileSaver(folder, cancellation);
        this.cancellation = cancellation;
    }

    public static SavedFiles withoutJournal(Home home, Path folder, Cancellation cancellation) {
        return new CopyRescue(CopyFolder.of(home), folder, cancellation).run(owner -> List.of());
    }

    public static SavedFiles withJournal(PrivateCopies copies, Path folder, Cancellation cancellation) {
        return new CopyRescue(copies.folder(), folder, cancellation).run(owner -> {
            try {
                return copies.index(owner);
            } catch (RuntimeException damagedJournal) {
                return List.of();
            }
        });
    }

    private SavedFiles run(Function<TransactionId, List<CopiedSource>> index) {
        if (saver.report().folder().normalize().startsWith(copies.path())) {
            throw ProblemCode.LOCAL_FILE.exception("%s is where the copies are. Choose another folder.", copies.path());
        }
        for (Path file : copies.files()) {
            TransactionId owner = CopyFolder.ownerOf(file);
            NavigableMap<Long, CopiedSource> records = new TreeMap<>();
            if (file.equals(copies.fileOf(owner))) {
                LocalIo.get(file, () -> CopyScanner.scan(file, 0)).forEach(copy -> records.put(copy.offset(), copy));
            }
            index.apply(owner).stream()
                    .filter(copy -> copies.fileOf(copy).equals(file))
                    .forEach(copy -> records.put(copy.offset(), copy));
            RemotePath top = RemotePath.ROOT.child(owner.text());
            records.values().stream()
                    .collect(Collectors.groupingBy(CopiedSource::source, LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .forEach(same -> saver.save(below(top, same.get(0).path()), Lists.reverse(same), copies));
            saveGaps(file, top, records.values());
        }
        return saver.report();
    }

    /** What no record accounts for: a record whose header is damaged, one that was cut off, or all of a copy in format 1. */
    private void saveGaps(Path file, RemotePath top, Collection<CopiedSource> records) {
        long covered = 0;
        for (CopiedSource copy : records) {
            long head =
                    copy.sha256() == null ? 0 : CopyFormat.head(new PlacedSource(copy.path(), copy.source())).length;
            saveGap(file, top, covered, copy.offset() - head);
            covered = Math.max(covered, CopyFormat.end(copy));
        }
        saveGap(file, top, covered, LocalIo.get(file, () -> Files.size(file)));
    }

    private void saveGap(Path file, RemotePath top, long from, long to) {
        if (from >= to) {
            return;
        }
        RemotePath path = top.child("unnamed-" + from + ".bin");
        saver.saveAside(path, sink -> {
            try (InputStream in = new FileRangeStream(file, from, to - from, () -> {})) {
                StreamSlices.forEach(in, new byte[CopyFormat.BLOCK_BYTES], cancellation, sink);
                return true;
            }
        });
        saver.fault("Nothing says which files are in %,d bytes of %s, so they are saved end to end as '%s'."
                .formatted(to - from, file, path));
    }

    private static RemotePath below(RemotePath top, RemotePath path) {
        try {
            return top.resolve(path);
        } catch (SatchelException tooLong) {
            return top.child(path.name());
        }
    }
}
