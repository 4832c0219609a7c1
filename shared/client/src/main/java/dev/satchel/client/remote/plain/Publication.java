package dev.satchel.client.remote.plain;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.IdInUseException;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One attempt to give a staged transaction its real names, or to finish doing so. */
final class Publication {
    /** A round that stops is followed by one that finds a conflict, or goes on. More than a few mean it is blind to the cause. */
    private static final int MOST_STOPS = 3;

    private static final Set<ProblemCode> REFUSALS = EnumSet.of(
            ProblemCode.FORBIDDEN,
            ProblemCode.LOCAL_FILE,
            ProblemCode.INVALID_PATH,
            ProblemCode.INVALID_REQUEST,
            ProblemCode.CORRUPT_CONTENT,
            ProblemCode.INTERNAL);

    private static final Logger LOG = LoggerFactory.getLogger(Publication.class);

    private final Visit visit;
    private final Delivery delivery;
    private final Logbook logbook;
    private final Publisher publisher;
    private final List<Line> published;
    private final StageClaims claims;
    private final Supplier<String> digest;
    private boolean aborting;

    Publication(Visit visit, Delivery delivery) {
        this.visit = visit;
        this.delivery = delivery;
        this.logbook = new Logbook(delivery.notes());
        this.publisher = visit.store().publisher(delivery, visit.workers());
        this.published = logbook.published();
        this.claims = new StageClaims(visit.store(), delivery);
        this.digest = Suppliers.memoize(() -> DeliveryDigest.of(delivery));
    }

    /**
     * The receipt in the manifest that bears the delivery's id, if there is one.
     *
     * @throws IdInUseException if another list of changes earned it
     */
    Optional<Receipt> recorded(Manifests manifests) {
        return manifests
                .of(delivery.id().text())
                .map(manifest -> manifests
                        .earned(manifest, digest.get(), logbook.receipt())
                        .orElseThrow(() -> {
                            clearStage();
                            return new IdInUseException();
                        }));
    }

    Receipt publish(Consumer<Entry> results) {
        Manifests manifests = new Manifests(visit.store());
        Optional<Receipt> earlier = recorded(manifests);
        Map<RemotePath, Line> sum = new HashMap<>();
        if (earlier.isEmpty()) {
            takeRounds(manifests);
            record(logbook.receipt().orElseThrow());
        } else if (logbook.receipt().isEmpty()) {
            // A copy of this journal has published the same list.
            manifests.forEachLine(manifests.of(delivery.id().text()).orElseThrow(), line -> sum.put(line.path(), line));
        }
        publisher.settle();
        clearStage();
        Line.sum(published).forEach(sum::putIfAbsent);
        delivery.changes().stream()
                .filter(change -> !(change instanceof Change.Delete))
                .flatMap(change -> Optional.ofNullable(sum.get(change.path())).map(Line::after).stream())
                .forEach(results);
        return earlier.or(logbook::receipt).orElseThrow();
    }

    /** A round that has begun is finished, as far as the store lets it. What has been published stays, and gets its manifest. */
    Optional<Receipt> abort() {
        aborting = true;
        Manifests manifests = new Manifests(visit.store());
        Optional<Stored> manifest = manifests.of(delivery.id().text());
        if (manifest.isEmpty() && !claims.isForeign()) {
            if (logbook.isInARound()) {
                resumeRound();
            } else if (logbook.receipt().isEmpty()) {
                releaseUnconfirmed();
            }
            record(logbook.receipt()
                    .orElseGet(() -> receipt("Published in part, then rolled back: " + delivery.message())));
        }
        publisher.settle();
        clearStage();
        return logbook.receipt()
                .or(() -> manifest.flatMap(found -> manifests.earned(found, digest.get(), Optional.empty())));
    }

    private void takeRounds(Manifests manifests) {
        if (logbook.isInARound() && claims.isForeign()) {
            throw new IdInUseException();
        }
        for (int stops = 1; logbook.receipt().isEmpty(); stops++) {
            Optional<Step> stop = logbook.isInARound()
                    ? resumeRound()
                    : round(plan(stops == 1 ? manifests : new Manifests(visit.store())), false);
            if (stop.isPresent() && stops == MOST_STOPS) {
                throw ProblemCode.ALREADY_EXISTS.exception(
                        "Something on the remote is in the way of '%s': a link, a name in other letters, or a file that keeps"
                                + " changing. Move it away.",
                        stop.get().path());
            }
        }
    }

    private void releaseUnconfirmed() {
        try (Digests digests = new Digests(delivery.notes());
                Stage stage = visit.store().stage(delivery, visit.workers())) {
            stage.release(delivery.changes().stream()
                    .filter(change -> change instanceof Change.Write<Content> write && !digests.isSent(write))
                    .map(Change::path)
                    .collect(Collectors.toSet()));
        }
    }

    private List<List<Step>> plan(Manifests manifests) {
        try (Digests digests = new Digests(delivery.notes());
                Stage stage = visit.store().stage(delivery, visit.workers())) {
            Planner.Plan plan = visit.plan(delivery, manifests, published, digests);
            claims.claim(stage, digest.get() + " round " + logbook.round());
            dropDamaged(stage, plan.waves());
            Map<RemotePath, String> present = stage.audit(plan.cargo(), digests::isSent);
            if (!present.keySet().containsAll(plan.cargo().files().keySet())
                    || !present.keySet().containsAll(plan.cargo().folders())) {
                throw Stage.expired();
            }
            List<List<Step>> waves = plan.waves().stream()
                    .map(wave -> wave.stream().map(step -> step.staged(present)).toList())
                    .toList();
            logbook.beginRound(waves);
            return waves;
        }
    }

    /** Checks the digest of each staged file that takes the place of one which the plan replaces or deletes. */
    private void dropDamaged(Stage stage, List<List<Step>> waves) {
        Set<RemotePath> deleted = waves.stream()
                .flatMap(List::stream)
                .filter(step -> step.kind() == Step.Kind.REMOVE)
                .map(Step::path)
                .collect(Collectors.toSet());
        List<Entry> replacing = waves.stream()
                .flatMap(List::stream)
                .filter(step -> step.kind() == Step.Kind.PLACE)
                .filter(step -> step.subject() != null || deleted.contains(step.path()))
                .flatMap(step -> step.lines().stream())
                .flatMap(line -> Stream.ofNullable(line.after()))
                .filter(entry -> !entry.isFolder())
                .toList();
        visit.workers().<Entry>forEach(replacing, visit.traits().transfers(), stage::dropIfDamaged);
    }

    /** Days may have passed since the stage was audited. */
    private Optional<Step> resumeRound() {
        List<List<Step>> waves = logbook.waves();
        try (Stage stage = visit.store().stage(delivery, visit.workers())) {
            dropDamaged(stage, waves);
        }
        return round(waves, true);
    }

    /** Takes the waves that are left. Returns a step that found the store changed, if one did. */
    private Optional<Step> round(List<List<Step>> waves, boolean resumed) {
        PublishedCheck check = new PublishedCheck(visit, publisher);
        Optional<Step> stop = Optional.empty();
        for (int wave = 0; wave < waves.size() && stop.isEmpty(); wave++) {
            if (wave < logbook.wave()) {
                waves.get(wave).forEach(step -> check.add(step, Stored.ANY, false));
            } else {
                if (wave > logbook.wave()) {
                    logbook.beginWave(wave);
                }
                stop = take(waves.get(wave), resumed, check);
            }
        }
        PublishedCheck.Result result = check.run();
        stop = stop.or(result::unproven);
        logbook.endRound(result.lines(), stop.isEmpty() ? receipt(delivery.message()) : null);
        published.addAll(result.lines());
        return stop;
    }

    private Optional<Step> take(List<Step> wave, boolean resumed, PublishedCheck check) {
        Map<Step, Publisher.Outcome> outcomes = Collections.synchronizedMap(new IdentityHashMap<>());
        visit.workers().<Step>forEach(wave, visit.traits().steps(), step -> outcomes.put(step, take(step)));
        publisher.settle();
        Step stop = null;
        for (Step step : wave) {
            Publisher.Outcome outcome = requireNonNull(outcomes.get(step));
            if (outcome.done() || (step.firm() && isHarmless(step))) {
                check.add(step, outcome.tag(), outcome.assumed() || (resumed && step.kind() == Step.Kind.PLACE));
            } else if (step.firm()) {
                // Where the source is safe on the stage already, what is in the way is a new file under its old name.
                throw Publisher.inTheWayOfAMove(
                        Lookout.isReserved(step.path())
                                ? requireNonNull(step.subject()).path()
                                : step.path());
            } else {
                stop = step;
            }
        }
        return Optional.ofNullable(stop);
    }

    /** A step that the store will never allow must not stand in the way of a rollback. */
    private Publisher.Outcome take(Step step) {
        try {
            return step.take(publisher);
        } catch (SatchelException e) {
            if (aborting
                    && !step.firm()
                    && REFUSALS.contains(visit.store().explain(e).code())) {
                return Publisher.Outcome.STOPPED;
            }
            throw e;
        }
    }

    /** A folder that has gained a file just stays, and what someone has deleted need not be moved. */
    private boolean isHarmless(Step failed) {
        return failed.kind() == Step.Kind.REMOVE
                || new Lookout(visit.store())
                        .at(requireNonNull(failed.subject()).path())
                        .isEmpty();
    }

    /** Writes the manifest. That of a transaction which was rolled back part way names no list, so it settles none. */
    private void record(Receipt receipt) {
        boolean whole = logbook.receipt().isPresent();
        List<Line> news =
                Line.sum(published).values().stream().filter(Line::isNews).toList();
        if (whole || !news.isEmpty()) {
            Manifests manifests = new Manifests(visit.store());
            if (recorded(manifests).isEmpty()) {
                Document manifest = Manifests.document(receipt, whole ? digest.get() : null, news);
                visit.history().record(visit.store(), publisher, manifests, receipt, manifest);
            }
        }
    }

    /** Leaves a stage that is another's, or that holds users' files from a move which this journal knows nothing of. */
    private void clearStage() {
        RemotePath held = Stage.of(delivery.id()).child(Stage.HELD);
        if (!new Lookout(visit.store()).children(Stored.folder(held)).isEmpty()) {
            LOG.warn("Files of a move that was broken off are kept in {} on the remote", held);
        } else if (!claims.isForeign()) {
            try (Stage stage = visit.store().stage(delivery, visit.workers())) {
                stage.discard();
            }
        }
    }

    private Receipt receipt(String message) {
        return new Receipt(
                delivery.id().text(),
                null,
                visit.store().author(),
                message,
                Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }
}
