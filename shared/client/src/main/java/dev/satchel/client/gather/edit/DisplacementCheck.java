package dev.satchel.client.gather.edit;

import com.google.common.base.Suppliers;
import dev.satchel.client.AddOptions;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Displacement;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.SourceFile;
import dev.satchel.client.deliver.copy.PlacedSource;
import dev.satchel.client.gather.custody.QueuedCardFiles;
import dev.satchel.client.gather.custody.SourceCustody;
import dev.satchel.client.gather.fold.TransactionDraft;
import dev.satchel.client.platform.FreeNames;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a gesture from silently replacing a gathered file, or a queued one from a card. Each case is reported, or needs
 * a decision.
 */
final class DisplacementCheck {
    final List<SourceFile> passedOver = new ArrayList<>();
    private final TransactionDraft draft;
    private final Supplier<SourceCustody.Held> held;
    private final QueuedCardFiles queued;
    private final Cancellation cancellation;
    private final List<Displacement> undecided = new ArrayList<>();
    private final Set<RemotePath> given = new HashSet<>();
    private final List<String> notes = new ArrayList<>();

    DisplacementCheck(
            TransactionDraft draft,
            Supplier<SourceCustody.Held> held,
            QueuedCardFiles queued,
            Cancellation cancellation) {
        this.queued = queued;
        this.draft = draft;
        this.held = Suppliers.memoize(held::get);
        this.cancellation = cancellation;
    }

    /**
     * What to put, and where; empty if it is left out.
     *
     * @param taken whether a name beside it is in use
     */
    Optional<PlacedSource> place(
            PlacedSource added, @Nullable Version expected, AddOptions.OnDisplace rule, Predicate<RemotePath> taken) {
        RemotePath path = added.path();
        List<SourceFile> there = sourcesAt(path);
        if (there.isEmpty()) {
            return queued.displacedBy(added, expected)
                    .map(met -> decideOnce(met, rule, taken))
                    .orElse(Optional.of(added));
        }
        SourceFile gathered = there.get(0);
        if (there.size() == 1
                && !held.get().isFixed(gathered)
                && gathered.path().equals(added.source().path())) {
            if (gathered.stamp() != added.source().stamp()) {
                notes.add("%s has changed since it was added. It takes the earlier version's place at '%s'."
                        .formatted(gathered.path(), path));
            }
            return Optional.of(added);
        }
        if (isAt(path, added.source())) {
            return Optional.of(new PlacedSource(path, held.get().copy().holds(gathered) ? gathered : added.source()));
        }
        return decideOnce(new Displacement(path, gathered, added.source(), isLost(there)), rule, taken);
    }

    /** A file that has been kept beside it before needs no new decision. */
    private Optional<PlacedSource> decideOnce(
            Displacement met, AddOptions.OnDisplace rule, Predicate<RemotePath> taken) {
        RemotePath beside = FreeNames.beside(
                met.path(), name -> given.contains(name) || (taken.test(name) && !isAt(name, met.added())));
        if (rule != AddOptions.OnDisplace.REPLACE && isAt(beside, met.added())) {
            notes.add("%s is in the transaction already, as '%s'."
                    .formatted(met.added().path(), beside));
            return Optional.of(new PlacedSource(beside, sourcesAt(beside).get(0)));
        }
        return decide(met, rule, beside);
    }

    /** For a put that another transaction has gathered, which keeps its path. */
    void beforeAdopting(PlacedSource added) {
        List<SourceFile> there = sourcesAt(added.path());
        if (!there.isEmpty() && !there.equals(List.of(added.source()))) {
            decide(
                    new Displacement(added.path(), there.get(0), added.source(), isLost(there)),
                    AddOptions.OnDisplace.ASK_IF_LOST,
                    added.path());
        }
    }

    /** For a change that replaces a gathered file with an old version, or with nothing. */
    void beforeRestoring(RemotePath path) {
        List<SourceFile> there = sourcesAt(path);
        if (isLost(there)) {
            throw ProblemCode.ALREADY_EXISTS.exception(
                    "'%s' is gathered from %s, which is no longer there. Commit that first, or take it out of the transaction.",
                    path, there.get(0).path());
        }
        there.forEach(
                source -> notes.add("What '%s' was before takes the place of %s.".formatted(path, source.path())));
    }

    /** Throws if any displacement needs a decision. Else returns the notes for the user, and clears them. */
    List<String> conclude() {
        if (!undecided.isEmpty()) {
            throw new DisplacementException(undecided);
        }
        List<String> said = List.copyOf(notes);
        notes.clear();
        return said;
    }

    private Optional<PlacedSource> decide(Displacement met, AddOptions.OnDisplace rule, RemotePath beside) {
        Path added = met.added().path();
        String gathered = added.equals(met.gathered().path())
                ? "the other file that was added from there"
                : met.gathered().path().toString();
        if (rule == AddOptions.OnDisplace.ASK || (rule == AddOptions.OnDisplace.ASK_IF_LOST && met.lost())) {
            undecided.add(met);
            return Optional.empty();
        }
        if (rule == AddOptions.OnDisplace.SKIP) {
            passedOver.add(met.added());
            notes.add("%s was left out, as %s is at '%s'.".formatted(added, gathered, met.path()));
            return Optional.empty();
        }
        if (rule == AddOptions.OnDisplace.KEEP_BOTH) {
            given.add(beside);
            notes.add("%s was added as '%s', beside %s.".formatted(added, beside, gathered));
            return Optional.of(new PlacedSource(beside, met.added()));
        }
        notes.add("%s takes the place of %s at '%s'.".formatted(added, gathered, met.path()));
        return Optional.of(new PlacedSource(met.path(), met.added()));
    }

    private boolean isLost(List<SourceFile> sources) {
        return sources.stream()
                .anyMatch(source ->
                        held.get().isFixed(source) && !held.get().copy().isAtItsPath(source, cancellation));
    }

    private boolean isAt(RemotePath path, SourceFile source) {
        List<SourceFile> there = sourcesAt(path);
        return there.size() == 1 && held.get().copy().isSameContent(there.get(0), source, cancellation);
    }

    private List<SourceFile> sourcesAt(RemotePath path) {
        return draft.writeAt(path).stream()
                .flatMap(PlacedSource::in)
                .map(PlacedSource::source)
                .toList();
    }
}
