package dev.satchel.client.source;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Home;
import dev.satchel.client.LocalContent;
import dev.satchel.client.SourceFile;
import dev.satchel.client.journal.Blocks;
import dev.satchel.client.journal.Section;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.slf4j.LoggerFactory;

/** Makes and frees the private copies, in {@code copies} in the home folder. */
@Singleton
public final class PrivateCopies {
    /** Left free for the journal, and for the user's other work. */
    private static final long RESERVE = 256 << 20;

    private static final long FORCE_EVERY = 256 << 20;

    private final Path folder;
    private final Blocks blocks;

    @Inject
    PrivateCopies(Home home, Blocks blocks) {
        this.folder = home.folder().resolve("copies");
        this.blocks = blocks;
    }

    public PrivateCopy of(TransactionId id) {
        return new PrivateCopy(fileOf(id), blocks.read(id, Section.COPIES));
    }

    /**
     * Copies the sources that it does not hold yet, and returns false if the disk has no room for them. A source that
     * has changed or is gone is thrown about once the others are safe. For one thread at a time for each transaction.
     *
     * @param copied hears of each piece's size
     */
    public boolean keep(TransactionId id, List<SourceFile> sources, LongConsumer copied, Cancellation cancellation) {
        PrivateCopy held = of(id);
        List<SourceFile> wanted = sources.stream()
                .distinct()
                .filter(source -> !held.holds(source))
                .toList();
        if (wanted.isEmpty()) {
            return true;
        }
        try {
            DurableFiles.createFolders(folder);
            if (Files.getFileStore(folder).getUsableSpace() - RESERVE
                    < wanted.stream().mapToLong(SourceFile::size).sum()) {
                return false;
            }
            try (FileChannel out = FileChannel.open(fileOf(id), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                DurableFiles.forceFolder(folder);
                copy(id, wanted, held, out.truncate(held.end()).position(held.end()), copied, cancellation);
            }
            return true;
        } catch (IOException e) {
            if (LocalProblems.isDiskFull(e)) {
                return false;
            }
            throw LocalProblems.of(folder, e);
        }
    }

    /** Deletes the copies of all transactions but those that {@code needed} names. */
    public void freeAllBut(Predicate<TransactionId> needed) {
        if (!Files.isDirectory(folder)) {
            return;
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            for (Path file : files) {
                if (!needed.test(new TransactionId(String.valueOf(file.getFileName())))) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(PrivateCopies.class)
                    .warn("A private copy could not be deleted, and is left for later", e);
        }
    }

    private void copy(
            TransactionId id,
            List<SourceFile> sources,
            PrivateCopy held,
            FileChannel out,
            LongConsumer copied,
            Cancellation cancellation)
            throws IOException {
        List<Section.Copied> unforced = new ArrayList<>();
        SatchelException fault = null;
        byte[] buffer = new byte[1 << 20];
        for (SourceFile source : sources) {
            long start = out.position();
            try (InputStream in = new SourceContent(LocalContent.of(source), held).open()) {
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    cancellation.check();
                    for (ByteBuffer piece = ByteBuffer.wrap(buffer, 0, count); piece.hasRemaining(); ) {
                        copied.accept(out.write(piece));
                    }
                }
                unforced.add(new Section.Copied(start, source));
            } catch (SatchelException e) {
                cancellation.check();
                fault = requireNonNullElse(fault, e);
                out.truncate(start);
            }
            if (!unforced.isEmpty() && out.position() - unforced.get(0).offset() >= FORCE_EVERY) {
                record(id, out, unforced);
            }
        }
        record(id, out, unforced);
        if (fault != null) {
            throw fault;
        }
    }

    private void record(TransactionId id, FileChannel out, List<Section.Copied> unforced) throws IOException {
        out.force(false);
        blocks.append(id, Section.COPIES, unforced);
        unforced.clear();
    }

    private Path fileOf(TransactionId id) {
        return folder.resolve(id.text());
    }
}
