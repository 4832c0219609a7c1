package dev.satchel.client.remote.plain;

import dev.satchel.client.Cancellation;
import dev.satchel.client.publish.Manifest;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.Content;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.conflict.ConflictRules;
import dev.satchel.scope.TransactionId;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks a transaction against the store as it is now, and works out the steps that publish it. It changes nothing. */
final class Planner {
    /** @param spared the files that the store holds already */
    record Plan(List<List<Step>> waves, Cargo cargo, List<Entry> spared) {}

    private final Store store;
    private final Site.Traits traits;
    private final Digests digests;
    private final Cancellation cancellation;
    private final List<Change<Content>> changes;
    private final Waves waves = new Waves();
    private final Set<Conflict> conflicts = new LinkedHashSet<>();
    private final Rearrangement arranged;
    private final Additions additions = new Additions();
    private final List<Entry> spared = new ArrayList<>();
    private final Set<RemotePath> foldersFound = new HashSet<>();
    private final RemotePath stage;

    Planner(Visit visit, TransactionId id, List<Change<Content>> changes, Ledger ledger, Digests digests) {
        this.store = visit.store();
        this.traits = visit.traits();
        this.cancellation = visit.workers().cancellation();
        this.digests = digests;
        this.changes = changes;
        this.stage = Stage.of(id);
        this.arranged =
                new Rearrangement(changes, new Lookout(store), ledger, stage.child(Stage.HELD), waves, conflicts::add);
    }

    /** @throws ConflictException with every conflict */
    Plan plan() {
        changes.forEach(Planner::refuseReserved);
        arranged.takeOut();
        changes.stream()
                .filter(change -> !(change instanceof Change.Delete))
                .sorted(Comparator.<Change<Content>, RemotePath>comparing(Change::path)
                        .thenComparing(change -> !(change instanceof Change.Move)))
                .forEach(this::bring);
        if (!conflicts.isEmpty()) {
            throw new ConflictException(List.copyOf(conflicts));
        }
        boolean realFolders = traits.has(Site.Trait.REAL_FOLDERS);
        Cargo cargo = additions.plan(waves, arranged, realFolders);
        List<List<Step>> steps = waves.inOrder();
        PathLengths.check(steps, store, realFolders ? stage.child(Staging.TREE) + "/" : "");
        return new Plan(steps, cargo, spared);
    }

    private static void refuseReserved(Change<?> change) {
        if (Lookout.isReserved(change.path())) {
            throw ProblemCode.INVALID_PATH.exception(
                    "'%s' at the top of this remote is Satchel's own. Send '%s' to a folder, or under another name.",
                    Manifest.HOME, change.path());
        }
    }

    private void bring(Change<Content> change) {
        cancellation.check();
        if (!makeWay(change, change.path().parent())) {
            return;
        }
        Rearrangement.Found found = arranged.at(change.path()).orElse(null);
        Entry before = found == null ? null : found.entry();
        Optional<Conflict> conflict = ConflictRules.atTarget(change, before, null);
        if (change instanceof Change.Put<Content> put
                && found != null
                && holdsAlready(found, put, conflict.isPresent())) {
            conflict = again(put, found);
        } else if (conflict.isEmpty()) {
            apply(change, found);
        }
        conflict.ifPresent(conflicts::add);
    }

    /** Plans the folders on the way to a change. Returns false if a file is among them. */
    private boolean makeWay(Change<?> change, RemotePath folder) {
        Deque<RemotePath> way = new ArrayDeque<>();
        for (RemotePath above = folder;
                !above.isRoot() && !additions.hasFolder(above) && !foldersFound.contains(above);
                above = above.parent()) {
            way.push(above);
        }
        for (RemotePath next : way) {
            Entry found = arranged.at(next).map(Rearrangement.Found::entry).orElse(null);
            if (found == null) {
                additions.folder(Line.made(Entry.folder(next, now(), Metadata.NONE)));
            } else if (found.isFolder()) {
                foldersFound.add(next);
            } else {
                conflicts.add(ConflictRules.parentIsFile(change, found));
                return false;
            }
        }
        return true;
    }

    private void apply(Change<Content> change, Rearrangement.@Nullable Found found) {
        Metadata metadata = (found == null ? Metadata.NONE : found.entry().metadata()).patched(change.metadata());
        if (change instanceof Change.Move<Content> move) {
            arranged.move(move);
        } else if (change instanceof Change.Write<Content> write) {
            send(write, found, metadata);
        } else if (change instanceof Change.Restore) {
            throw ProblemCode.UNSUPPORTED.exception(
                    "This kind of remote keeps no old versions. A Satchel server does.");
        } else if (found == null) {
            additions.folder(
                    Line.made(Entry.folder(change.path(), now(), metadata)).completing(change));
        } else {
            keep(change, found, labelled(found, metadata));
        }
    }

    private void send(Change.Write<Content> write, Rearrangement.@Nullable Found found, Metadata metadata) {
        Content content = write instanceof Change.Append && found != null
                ? new Appended(store, found.now(), found.entry().executable(), write.content())
                : write.content();
        Outgoing file = new Outgoing(write.path(), content, metadata);
        // A plan is carried out only once all its files have been sent, and so have their digests.
        Entry after = digests.get(file.key())
                .map(digest -> entryOf(write.path(), content, digest, metadata))
                .orElse(null);
        Line line =
                new Line(write.path(), found == null ? null : found.entry(), after, Stored.ANY, null).completing(write);
        additions.file(
                file,
                new Step(
                        Step.Kind.PLACE,
                        write.path(),
                        found == null ? null : found.then(),
                        file.key(),
                        false,
                        List.of(line)));
    }

    /** Another program's file is read only if that may save the user a decision. */
    private boolean holdsAlready(Rearrangement.Found found, Change.Put<Content> put, boolean disputed) {
        Entry theirs = found.entry();
        if (theirs.isFolder()
                || theirs.size() != put.content().size()
                || (!disputed && (theirs.sha256() == null || needsNewAttributes(theirs, put.content())))) {
            return false;
        }
        Stored file = found.now();
        Sha256 stored = theirs.sha256() != null
                ? theirs.sha256()
                : digests.compute(
                        Digests.key("stored " + file.tag() + " " + file.path()),
                        () -> Digests.of(store.read(file, 0), cancellation));
        return stored.equals(digestOf(put));
    }

    /** Plans a put of the content that is there. */
    private Optional<Conflict> again(Change.Put<Content> put, Rearrangement.Found found) {
        Entry theirs = found.entry();
        Sha256 digest = digestOf(put);
        Entry known = new Entry(
                theirs.path(),
                theirs.type(),
                theirs.size(),
                digest,
                theirs.modified(),
                theirs.executable(),
                theirs.metadata(),
                theirs.version());
        Metadata metadata = theirs.metadata().patched(put.metadata());
        if (needsNewAttributes(theirs, put.content())) {
            send(put, found, metadata);
        } else {
            Entry after = entryOf(put.path(), put.content(), digest, metadata);
            spared.add(after);
            keep(put, found, after);
        }
        return ConflictRules.atTarget(put, known, digest);
    }

    private boolean needsNewAttributes(Entry theirs, Content content) {
        return traits.has(Site.Trait.ATTRIBUTES)
                && (theirs.executable() != content.executable()
                        || theirs.modified().toEpochMilli()
                                != content.modified().toEpochMilli());
    }

    /** Plans a change that leaves the content as it is. */
    private void keep(Change<?> change, Rearrangement.Found found, Entry after) {
        boolean relabels = traits.has(Site.Trait.LABELS)
                && !after.isFolder()
                && !after.metadata().equals(found.entry().metadata());
        String tag = relabels || found.moves() ? Stored.ANY : found.now().tag();
        Line line = new Line(after.path(), found.entry(), after, tag, null)
                .taggedBefore(found.now().tag())
                .completing(change);
        waves.add(
                Waves.Phase.WRITE,
                after.path(),
                Step.of(relabels ? Step.Kind.LABEL : Step.Kind.NOTE, found.then(), line));
    }

    private Sha256 digestOf(Change.Put<Content> put) {
        return digests.get(Outgoing.keyOf(put.path(), put.content()))
                .orElseGet(() -> digests.compute(
                        Digests.key("source " + put.content().fingerprint()),
                        () -> Digests.of(put.content().open(), cancellation)));
    }

    private static Entry labelled(Rearrangement.Found found, Metadata metadata) {
        Entry entry = found.entry();
        if (metadata.equals(entry.metadata())) {
            return entry;
        }
        if (entry.isFolder()) {
            return Entry.folder(entry.path(), entry.modified(), metadata);
        }
        return entry.sha256() == null
                ? Ledger.foreign(found.then(), metadata)
                : Entry.file(
                        entry.path(), entry.size(), entry.sha256(), entry.modified(), entry.executable(), metadata);
    }

    private static Entry entryOf(RemotePath path, Content content, Sha256 digest, Metadata metadata) {
        return Entry.file(
                path,
                content.size(),
                digest,
                content.modified().truncatedTo(ChronoUnit.MILLIS),
                content.executable(),
                metadata);
    }

    private static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MILLIS);
    }
}
