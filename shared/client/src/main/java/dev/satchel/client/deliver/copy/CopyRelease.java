package dev.satchel.client.deliver.copy;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.inject.Provider;
import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Home;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.SourceFile;
import dev.satchel.client.TransactionState;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.CopiedSource;
import dev.satchel.client.journal.CustodyState;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.client.remotes.OpenRemotes;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.disk.DurableFiles;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one place that deletes a private copy. First each source in it must have been delivered, be untouched at its own
 * path, be in another transaction's care, or have been saved as a plain file.
 */
@Singleton
public record CopyRelease(
        Home home,
        Journal journal,
        TransactionTable transactions,
        BlockTable blocks,
        PrivateCopies copies,
        Provider<OpenRemotes> remotes) {
    private static final Logger LOG = LoggerFactory.getLogger(CopyRelease.class);

    @Inject
    public CopyRelease {}

    /** Where the files are that were saved from a transaction's copy. */
    public Path savedFolder(TransactionId id) {
        return savedFolders(home).resolve(id.text());
    }

    public static Path savedFolders(Home home) {
        return home.folder().resolve("saved");
    }

    /** Releases the copy of a transaction that has just ended. What cannot be done now is left for {@link #releaseAll}. */
    public void release(TransactionId id) {
        if (transactions.get(id).custody() == CustodyState.HELD) {
            Set<TransactionId> owners = new LinkedHashSet<>(List.of(id));
            copies.index(id).forEach(copy -> owners.add(copy.owner()));
            guarded(id, this::saveLastCopies);
            owners.forEach(owner -> guarded(owner, this::deleteUnlessRead));
        }
    }

    public void releaseAll() {
        transactions.finishedWith(CustodyState.HELD).forEach(row -> guarded(row.id(), this::saveLastCopies));

        transactions.finishedWith(CustodyState.RELEASED).forEach(row -> guarded(row.id(), this::deleteUnlessRead));
    }

    private void saveLastCopies(TransactionRow row) {
        TransactionId id = row.id();
        if (row.custody() != CustodyState.HELD) {
            return;
        }
        LocalIo.get(copies.folder().path(), () -> copies.adoptUnindexed(id));
        PrivateCopy copy = copies.of(id);
        Set<SourceFile> elsewhere = deliveredOrLent(row);
        Map<SourceFile, RemotePath> paths = new HashMap<>();
        PlacedSource.in(blocks.read(id, BlockSection.PLAN))
                .forEach(placed -> paths.put(placed.source(), placed.path()));
        PlainFileSaver saver = new PlainFileSaver(savedFolder(id), Cancellation.never());
        Set<SourceFile> fromCards = Set.copyOf(blocks.read(id, BlockSection.FROM_CARDS));
        List<Path> originals = new ArrayList<>();
        for (SourceFile source : Lists.reverse(List.copyOf(copy.sources()))) {
            if (elsewhere.contains(source)) {
                continue;
            }
            // A user who is told that the transaction was delivered will wipe the card, so a file there is no safe
            // original.
            boolean aboutToGo = row.state() == TransactionState.COMMITTED && fromCards.contains(source);
            if (!aboutToGo && copy.isAtItsPath(source, Cancellation.never())) {
                originals.add(source.path());
            } else {
                List<CopiedSource> entries = copy.entriesOf(source);
                saver.save(paths.getOrDefault(source, entries.get(0).path()), entries, copies.folder());
            }
        }
        if (!originals.isEmpty()) {
            saver.remark("Satchel no longer has a copy of %s%s. Keep the originals, as they were not delivered."
                    .formatted(
                            originals.get(0),
                            originals.size() == 1 ? "" : " and %,d more".formatted(originals.size() - 1)));
        }
        journal.write(() -> {
            blocks.append(id, BlockSection.REMARKS, remarks(saver.report()));
            Stream.of(BlockSection.COPIES, BlockSection.COPY_INDEX, BlockSection.DAMAGED_COPIES)
                    .forEach(section -> blocks.clear(id, section));
            transactions.setCustody(id, CustodyState.RELEASED);
        });
    }

    private Set<SourceFile> deliveredOrLent(TransactionRow row) {
        Set<SourceFile> sources = new HashSet<>();
        for (TransactionRow keeper : Iterables.concat(List.of(row), borrowers(row.id()))) {
            if (keeper.state() == TransactionState.COMMITTED
                    && blocks.read(keeper.id(), BlockSection.UNPROVEN).isEmpty()) {
                sources.addAll(lastingOf(keeper));
            }
            if (!keeper.id().equals(row.id()) && keeper.custody() == CustodyState.HELD) {
                copies.index(keeper.id()).forEach(copy -> sources.add(copy.source()));
            }
        }
        return sources;
    }

    /**
     * The sources that it has delivered, except files from a card that a queued transaction is about to replace for
     * good.
     */
    private Set<SourceFile> lastingOf(TransactionRow delivered) {
        RemoteAddress remote = delivered.info().remote();
        Set<SourceFile> fromCards = Set.copyOf(blocks.read(delivered.id(), BlockSection.FROM_CARDS));
        Map<RemotePath, SourceFile> later = new HashMap<>();
        if (!fromCards.isEmpty() && !remotes.get().to(remote).abilities().contains(Ability.REVISIONS)) {
            transactions.queuedUploads(remote).stream()
                    .flatMap(queued -> blocks.read(queued.id(), BlockSection.PLAN).stream())
                    .map(GatheredChange::change)
                    .filter(change -> change.kind() == Change.Kind.PUT && change.expected() != null)
                    .flatMap(PlacedSource::in)
                    .forEach(placed -> later.put(placed.path(), placed.source()));
        }
        return PlacedSource.in(blocks.read(delivered.id(), BlockSection.PLAN)).stream()
                .filter(placed -> !fromCards.contains(placed.source())
                        || later.getOrDefault(placed.path(), placed.source()).equals(placed.source()))
                .map(PlacedSource::source)
                .collect(Collectors.toSet());
    }

    private void deleteUnlessRead(TransactionRow row) {
        if (row.custody() == CustodyState.RELEASED
                && borrowers(row.id()).stream().noneMatch(other -> other.custody() == CustodyState.HELD)) {
            CopyFolder folder = copies.folder();
            LocalIo.run(folder.path(), () -> {
                boolean deleted = Files.deleteIfExists(folder.fileOf(row.id()));
                if (Files.deleteIfExists(folder.formatOneFileOf(row.id())) || deleted) {
                    DurableFiles.forceFolder(folder.path());
                }
            });
            transactions.setCustody(row.id(), CustodyState.NONE);
        }
    }

    private List<TransactionRow> borrowers(TransactionId id) {
        return blocks.read(id, BlockSection.BORROWERS).stream()
                .distinct()
                .flatMap(other -> transactions.find(other).stream())
                .toList();
    }

    private static List<String> remarks(SavedFiles saved) {
        List<String> remarks = new ArrayList<>();
        if (saved.files() > 0) {
            remarks.add((saved.files() == 1
                            ? "Satchel had the only copy of 1 file that the remote does not keep. It is saved in %2$s."
                            : "Satchel had the only copies of %,d files that the remote does not keep. They are saved in %s.")
                    .formatted(saved.files(), saved.folder()));
        }
        remarks.addAll(saved.faults());
        remarks.addAll(saved.remarks());
        return remarks;
    }

    /** An add that is still copying holds the lock, and is not waited for. */
    private void guarded(TransactionId id, Consumer<TransactionRow> work) {
        Lock lock = copies.lockOf(id);
        if (!lock.tryLock()) {
            return;
        }
        try {
            transactions.find(id).filter(row -> row.state().isFinished()).ifPresent(work);
        } catch (SatchelException e) {
            LOG.warn("The private copy of {} is kept for now", id, e);
            noteKept(id, e);
        } finally {
            lock.unlock();
        }
    }

    private void noteKept(TransactionId id, SatchelException cause) {
        String remark =
                "Its private copy is kept, as it could not be cleared away. %s 'satchel doctor --rescue DIR' saves its files on any disk."
                        .formatted(cause.getMessage());
        try {
            if (!blocks.read(id, BlockSection.REMARKS).contains(remark)) {
                blocks.append(id, BlockSection.REMARKS, List.of(remark));
            }
        } catch (SatchelException journalIsAway) {
            LOG.debug("That could not be noted", journalIsAway);
        }
    }
}
