package dev.satchel.client.upload;

import dev.satchel.client.GatheredChange;
import dev.satchel.client.LocalContent;
import dev.satchel.client.SourceFault;
import dev.satchel.client.SourceFile;
import dev.satchel.client.SourceRemedy;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.courier.Attempt;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.OpenRemotes;
import dev.satchel.client.source.PrivateCopies;
import dev.satchel.client.source.PrivateCopy;
import dev.satchel.client.source.Sources;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The source files that a committed upload still needs, and the remedies for those that are not as they were. */
@Singleton
public final class UploadSources {
    private final Journal journal;
    private final TransactionTable transactions;
    private final UploadPlans plans;
    private final Deliveries deliveries;
    private final PrivateCopies copies;
    private final OpenRemotes remotes;

    @Inject
    UploadSources(
            Journal journal,
            TransactionTable transactions,
            UploadPlans plans,
            Deliveries deliveries,
            PrivateCopies copies,
            OpenRemotes remotes) {
        this.journal = journal;
        this.transactions = transactions;
        this.plans = plans;
        this.deliveries = deliveries;
        this.copies = copies;
        this.remotes = remotes;
    }

    /** Those whose content the remote has not confirmed whole. */
    public List<SourceFile> unsent(Attempt attempt) {
        return unsentWrites(attempt)
                .flatMap(write -> write.content().files().stream())
                .toList();
    }

    public List<SourceFault> faults(Attempt attempt) {
        PrivateCopy copy = copies.of(attempt.transaction().id());
        // What was staged may have expired since, and then an attempt has been blocked for a source that looks spare.
        List<SourceFault> faults = faults(unsentWrites(attempt), copy);
        return faults.isEmpty() && isAboutASource(attempt.transaction().problem())
                ? faults(writes(attempt.transaction().id()), copy)
                : faults;
    }

    public void mend(TransactionId id, Map<RemotePath, SourceRemedy> remedies) {
        PrivateCopy copy = copies.of(id);
        Set<RemotePath> unknown = new TreeSet<>(remedies.keySet());
        List<GatheredChange> mended = new ArrayList<>();
        for (GatheredChange gathered : plans.of(id)) {
            SourceRemedy remedy = gathered.change() instanceof Change.Write
                    ? remedies.get(gathered.change().path())
                    : null;
            if (remedy == null) {
                mended.add(gathered);
                continue;
            }
            unknown.remove(gathered.change().path());
            if (!(remedy instanceof SourceRemedy.Drop)) {
                mended.add(new GatheredChange(
                        gathered.change().mapContent(content -> mended(content, remedy, copy)), gathered.component()));
            }
        }
        if (!unknown.isEmpty()) {
            throw ProblemCode.NOT_FOUND.exception(
                    "The transaction sends no file to '%s'. Give a path from its list of changes.",
                    unknown.iterator().next());
        }
        journal.write(() -> {
            plans.replace(id, mended);
            transactions.setPrivateCopy(id, TransactionInfo.PrivateCopy.NONE);
        });
    }

    private static LocalContent mended(LocalContent content, SourceRemedy remedy, PrivateCopy copy) {
        boolean sole = content.files().size() == 1;
        return new LocalContent(content.files().stream()
                .map(file -> !sole && isSound(file, copy)
                        ? file
                        : Sources.look(
                                remedy instanceof SourceRemedy.Relocate to
                                        ? to.file().toAbsolutePath()
                                        : file.path()))
                .toList());
    }

    private static List<SourceFault> faults(Stream<Change.Write<LocalContent>> writes, PrivateCopy copy) {
        return writes.flatMap(write -> write.content().files().stream()
                        .filter(file -> !isSound(file, copy))
                        .map(file -> new SourceFault(
                                write.path(),
                                file.path(),
                                Sources.find(file.path()).isEmpty())))
                .toList();
    }

    private static boolean isSound(SourceFile file, PrivateCopy copy) {
        return copy.holds(file)
                || Sources.find(file.path())
                        .filter(now -> now.stamp() == file.stamp())
                        .isPresent();
    }

    private static boolean isAboutASource(@Nullable Problem problem) {
        return problem != null
                && (problem.code() == ProblemCode.SOURCE_CHANGED || problem.code() == ProblemCode.SOURCE_MISSING);
    }

    private Stream<Change.Write<LocalContent>> unsentWrites(Attempt attempt) {
        Delivery delivery = deliveries.of(attempt);
        Predicate<Change.Write<Content>> isStaged =
                remotes.to(attempt.transaction().remote()).staged(delivery);
        Set<RemotePath> staged = new HashSet<>();
        for (Change<Content> change : delivery.changes()) {
            if (change instanceof Change.Write<Content> write && isStaged.test(write)) {
                staged.add(write.path());
            }
        }
        return writes(delivery.id()).filter(write -> !staged.contains(write.path()));
    }

    private Stream<Change.Write<LocalContent>> writes(TransactionId id) {
        return deliveries
                .toSend(id)
                .flatMap(change ->
                        change instanceof Change.Write<LocalContent> write ? Stream.of(write) : Stream.empty());
    }
}
