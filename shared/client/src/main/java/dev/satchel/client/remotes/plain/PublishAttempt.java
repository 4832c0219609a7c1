package dev.satchel.client.remotes.plain;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.satchel.client.remote.IdInUseException;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.DeliveryDigest;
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
final class PublishAttempt {
    /** A round that stops is followed by one that finds a conflict, or goes on. More than a few mean it is blind to the cause. */
    private static final int MOST_STOPS = 3;

    private static final Set<ProblemCode> REFUSALS = EnumSet.of(
            ProblemCode.FORBIDDEN,
            ProblemCode.LOCAL_FILE,
            ProblemCode.INVALID_PATH,
            ProblemCode.INVALID_REQUEST,
            ProblemCode.CORRUPT_CONTENT,
            ProblemCode.INTERNAL);

    private static final Logger LOG = LoggerFactory.getLogger(PublishAttempt.class);

    private final SiteSession session;
    private final UploadDelivery delivery;
    private final PublishProgress progress;
    private final SitePublisher publisher;
    private final List<ManifestLine> published;
    private final StageClaims claims;
    private final Supplier<String> digest;
    private boolean aborting;

    PublishAttempt(SiteSession session, UploadDelivery delivery) {
        this.session = session;
        this.delivery = delivery;
        this.progress = new PublishProgress(delivery.notes());
        this.publisher = session.store().publisher(delivery, session.workers());
        this.published = progress.published();
        this.claims = new StageClaims(session.store(), delivery);
        this.digest = Suppliers.memoize(() -> DeliveryDigest.of(delivery));
    }

    /**
     * The receipt in the manifest that bears the delivery's id, if there is one.
     *
     * @throws IdInUseException if another list of changes earned it
     */
    Optional<Receipt> recorded(ManifestFiles manifests) {
        return manifests
                .of(delivery.id().text())
                .map(manifest -> manifests
                        .earned(manifest, digest.get(), progress.receipt())
                        .orElseThrow(() -> {
                            clearStage();
                            return new IdInUseException();
                        }));
    }

    Receipt publish(Consumer<Entry> results) {
        ManifestFiles manifests = new ManifestFiles(session.store());
        Optional<Receipt> earlier = recorded(manifests);
        Map<RemotePath, ManifestLine> sum = new HashMap<>();
        if (earlier.isEmpty()) {
            takeRounds(manifests);
            record(progress.receipt().orElseThrow());
        } else if (progress.receipt().isEmpty()) {
            // A copy of this journal has published the same list.
            manifests.forEachLine(manifests.of(delivery.id().text()).orElseThrow(), line -> sum.put(line.path(), line));
        }
        publisher.settle();
        clearStage();
        ManifestLine.sum(published).forEach(sum::putIfAbsent);
        delivery.changes().stream()
                .filter(change -> change.leavesEntry())
                .flatMap(change -> Optional.ofNullable(sum.get(change.path())).map(ManifestLine::after).stream())
                .forEach(results);
        return earlier.or(progress::receipt).orElseThrow();
    }

    /** A round that has begun is finished, as far as the store lets it. What has been published stays, and gets its manifest. */
    Optional<Receipt> abort() {
        aborting = true;
        ManifestFiles manifests = new ManifestFiles(session.store());
        Optional<SiteEntry> manifest = manifests.of(delivery.id().text());
        if (manifest.isEmpty() && !claims.isForeign()) {
            if (progress.isInARound()) {
                resumeRound();
            } else if (progress.receipt().isEmpty()) {
                releaseUnconfirmed();
            }
            record(progress.receipt()
                    .orElseGet(() -> receipt("Published in part, then rolled back: " + delivery.message())));
        }
        publisher.settle();
        clearStage();
        return progress.receipt()
                .or(() -> manifest.flatMap(found -> manifests.earned(found, digest.get(), Optional.empty())));
    }

    private void takeRounds(ManifestFiles manifests) {
        if (progress.isInARound() && claims.isForeign()) {
            throw new IdInUseException();
        }
        for (int stops = 1; progress.receipt().isEmpty(); stops++) {
            Optional<PublishStep> stop = progress.isInARound()
                    ? resumeRound()
                    : round(plan(stops == 1 ? manifests : new ManifestFiles(session.store())), false);
            if (stop.isPresent() && stops == MOST_STOPS) {
                throw ProblemCode.ALREADY_EXISTS.exception(
                        "Something on the remote is in the way of '%s': a link, a name in other letters, or a file that keeps"
                                + " changing. Move it away.",
                        stop.get().path());
            }
        }
    }

    private void releaseUnconfirmed() {
        try (DigestNotes digests = new DigestNotes(delivery.notes());
                SiteStage stage = session.store().stage(delivery, session.workers())) {
            stage.release(delivery.changes().stream()
                    .flatMap(change -> change.asWrite().stream())
                    .filter(write -> !digests.isSent(write))
                    .map(Change::path)
                    .collect(Collectors.toSet()));
        }
    }

    private List<List<PublishStep>> plan(ManifestFiles manifests) {
        try (DigestNotes digests = new DigestNotes(delivery.notes());
                SiteStage stage = session.store().stage(delivery, session.workers())) {
            PublishPlanner.Plan plan = session.plan(delivery, manifests, published, digests);
            claims.claim(stage, digest.get() + " round " + progress.round());
            dropDamaged(stage, plan.waves());
            Map<RemotePath, String> present = stage.audit(plan.required(), digests::isSent);
            if (!present.keySet().containsAll(plan.required().files().keySet())
                    || !present.keySet().containsAll(plan.required().folders())) {
                throw SiteStage.expired();
            }
            List<List<PublishStep>> waves = plan.waves().stream()
                    .map(wave -> wave.stream().map(step -> step.staged(present)).toList())
                    .toList();
            progress.beginRound(waves);
            return waves;
        }
    }

    /** Checks the digest of each staged file that takes the place of one which the plan replaces or deletes. */
    private void dropDamaged(SiteStage stage, List<List<PublishStep>> waves) {
        Set<RemotePath> deleted = waves.stream()
                .flatMap(List::stream)
                .filter(step -> step.kind() == PublishStep.Kind.REMOVE)
                .map(PublishStep::path)
                .collect(Collectors.toSet());
        List<Entry> replacing = waves.stream()
                .flatMap(List::stream)
                .filter(step -> step.kind() == PublishStep.Kind.PLACE)
                .filter(step -> step.subject() != null || deleted.contains(step.path()))
                .flatMap(step -> step.lines().stream())
                .flatMap(line -> Stream.ofNullable(line.after()))
                .filter(entry -> !entry.isFolder())
                .toList();
        session.workers().<Entry>forEach(replacing, session.traits().transfers(), stage::dropIfDamaged);
    }

    /** Days may have passed since the stage was audited. */
    private Optional<PublishStep> resumeRound() {
        List<List<PublishStep>> waves = progress.waves();
        try (SiteStage stage = session.store().stage(delivery, session.workers())) {
            dropDamaged(stage, waves);
        }
        return round(waves, true);
    }

    /** Takes the waves that are left. Returns a step that found the store changed, if one did. */
    private Optional<PublishStep> round(List<List<PublishStep>> waves, boolean resumed) {
        PublishedCheck check = new PublishedCheck(session, publisher);
        Optional<PublishStep> stop = Optional.empty();
        for (int wave = 0; wave < waves.size() && stop.isEmpty(); wave++) {
            if (wave < progress.wave()) {
                waves.get(wave).forEach(step -> check.add(step, SiteEntry.ANY, false));
            } else {
                if (wave > progress.wave()) {
                    progress.beginWave(wave);
                }
                stop = take(waves.get(wave), resumed, check);
            }
        }
        PublishedCheck.Result result = check.run();
        stop = stop.or(result::unproven);
        progress.endRound(result.lines(), stop.isEmpty() ? receipt(delivery.message()) : null);
        published.addAll(result.lines());
        return stop;
    }

    private Optional<PublishStep> take(List<PublishStep> wave, boolean resumed, PublishedCheck check) {
        Map<PublishStep, SitePublisher.Outcome> outcomes = Collections.synchronizedMap(new IdentityHashMap<>());
        session.workers().<PublishStep>forEach(wave, session.traits().steps(), step -> outcomes.put(step, take(step)));
        publisher.settle();
        PublishStep stop = null;
        for (PublishStep step : wave) {
            SitePublisher.Outcome outcome = requireNonNull(outcomes.get(step));
            if (outcome.done() || (step.firm() && isHarmless(step))) {
                check.add(step, outcome.tag(), outcome.assumed() || (resumed && step.kind() == PublishStep.Kind.PLACE));
            } else if (step.firm()) {
                // Where the source is safe on the stage already, what is in the way is a new file under its old name.
                throw SitePublisher.inTheWayOfAMove(
                        StatCache.isReserved(step.path())
                                ? requireNonNull(step.subject()).path()
                                : step.path());
            } else {
                stop = step;
            }
        }
        return Optional.ofNullable(stop);
    }

    /** A step that the store will never allow must not stand in the way of a rollback. */
    private SitePublisher.Outcome take(PublishStep step) {
        try {
            return step.take(publisher);
        } catch (SatchelException e) {
            if (aborting
                    && !step.firm()
                    && REFUSALS.contains(session.store().explain(e).code())) {
                return SitePublisher.Outcome.STOPPED;
            }
            throw e;
        }
    }

    /** A folder that has gained a file just stays, and what someone has deleted need not be moved. */
    private boolean isHarmless(PublishStep failed) {
        return failed.kind() == PublishStep.Kind.REMOVE
                || new StatCache(session.store())
                        .at(requireNonNull(failed.subject()).path())
                        .isEmpty();
    }

    /** Writes the manifest. That of a transaction which was rolled back part way names no list, so it settles none. */
    private void record(Receipt receipt) {
        boolean whole = progress.receipt().isPresent();
        List<ManifestLine> news = ManifestLine.sum(published).values().stream()
                .filter(ManifestLine::isNews)
                .toList();
        if (whole || !news.isEmpty()) {
            ManifestFiles manifests = new ManifestFiles(session.store());
            if (recorded(manifests).isEmpty()) {
                GeneratedFile manifest = ManifestFiles.document(receipt, whole ? digest.get() : null, news);
                session.history().record(session.store(), publisher, manifests, receipt, manifest);
            }
        }
    }

    /** Leaves a stage that is another's, or that holds users' files from a move which this journal knows nothing of. */
    private void clearStage() {
        RemotePath held = SiteStage.of(delivery.id()).child(SiteStage.HELD);
        if (!new StatCache(session.store()).children(SiteEntry.folder(held)).isEmpty()) {
            LOG.warn("Files of a move that was broken off are kept in {} on the remote", held);
        } else if (!claims.isForeign()) {
            try (SiteStage stage = session.store().stage(delivery, session.workers())) {
                stage.discard();
            }
        }
    }

    private Receipt receipt(String message) {
        return new Receipt(
                delivery.id().text(),
                null,
                session.store().author(),
                message,
                Instant.now().truncatedTo(ChronoUnit.MILLIS));
    }
}
