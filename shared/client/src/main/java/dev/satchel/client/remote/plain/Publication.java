package dev.satchel.client.remote.plain;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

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

    private final Visit visit;
    private final Delivery delivery;
    private final Logbook logbook;
    private final Publisher publisher;
    private final List<Line> published;
    private boolean aborting;

    Publication(Visit visit, Delivery delivery) {
        this.visit = visit;
        this.delivery = delivery;
        this.logbook = new Logbook(delivery.notes());
        this.publisher = visit.store().publisher(delivery, visit.workers());
        this.published = logbook.published();
    }

    Receipt publish(Consumer<Entry> results) {
        for (int stops = 1; logbook.receipt().isEmpty(); stops++) {
            Optional<Step> stop = round(logbook.isInARound() ? logbook.waves() : plan());
            if (stop.isPresent() && stops == MOST_STOPS) {
                throw ProblemCode.ALREADY_EXISTS.exception(
                        "Something on the remote is in the way of '%s': a link, a name in other letters, or a file that keeps"
                                + " changing. Move it away.",
                        stop.get().path());
            }
        }
        Receipt receipt = logbook.receipt().orElseThrow();
        Map<RemotePath, Line> sum = conclude(receipt);
        delivery.changes().stream()
                .filter(change -> !(change instanceof Change.Delete))
                .flatMap(change -> Optional.ofNullable(sum.get(change.path())).map(Line::after).stream())
                .forEach(results);
        return receipt;
    }

    /** A round that has begun is finished, as far as the store lets it. What has been published stays, and gets its manifest. */
    Optional<Receipt> abort() {
        aborting = true;
        if (logbook.isInARound()) {
            round(logbook.waves());
        } else if (logbook.receipt().isEmpty()) {
            releaseUnconfirmed();
        }
        conclude(logbook.receipt()
                .orElseGet(() -> receipt("Published in part, then rolled back: " + delivery.message())));
        return logbook.receipt();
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

    private List<List<Step>> plan() {
        try (Digests digests = new Digests(delivery.notes());
                Stage stage = visit.store().stage(delivery, visit.workers())) {

            Planner.Plan plan = visit.plan(delivery, published, digests);
            Set<RemotePath> present = stage.audit(plan.cargo(), digests::isSent);
            if (!present.containsAll(plan.cargo().files().keySet())
                    || !present.containsAll(plan.cargo().folders())) {
                throw Stage.expired();
            }
            logbook.beginRound(plan.waves());
            return plan.waves();
        }
    }

    /** Takes the waves that are left. Returns a step that found the store changed, if one did. */
    private Optional<Step> round(List<List<Step>> waves) {
        List<Line> lines = new ArrayList<>();
        Optional<Step> stop = Optional.empty();
        for (int wave = 0; wave < waves.size() && stop.isEmpty(); wave++) {
            if (wave < logbook.wave()) {
                waves.get(wave).forEach(step -> lines.addAll(step.lines()));
            } else {
                if (wave > logbook.wave()) {
                    logbook.beginWave(wave);
                }
                stop = take(waves.get(wave), lines);
            }
        }
        List<Line> tagged = tagged(lines);
        logbook.endRound(tagged, stop.isEmpty() ? receipt(delivery.message()) : null);
        published.addAll(tagged);
        return stop;
    }

    private Optional<Step> take(List<Step> wave, List<Line> lines) {
        Map<Step, Publisher.Outcome> outcomes = Collections.synchronizedMap(new IdentityHashMap<>());
        visit.workers().<Step>forEach(wave, visit.traits().steps(), step -> outcomes.put(step, take(step)));
        publisher.settle();
        Step stop = null;
        for (Step step : wave) {
            Publisher.Outcome outcome = requireNonNull(outcomes.get(step));
            if (outcome.done() || (step.firm() && isHarmless(step))) {
                step.lines().forEach(line -> lines.add(outcome.tag().isEmpty() ? line : line.tagged(outcome.tag())));
            } else if (step.firm()) {
                throw Publisher.inTheWayOfAMove(step.path());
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

    /** Looks up the tags that the steps did not tell. */
    private List<Line> tagged(List<Line> lines) {
        Lookout lookout = new Lookout(visit.store());
        List<Line> tagged = new ArrayList<>(lines.size());
        for (Line line : lines) {
            Entry after = line.after();
            tagged.add(
                    after == null || after.isFolder() || !line.tag().isEmpty()
                            ? line
                            : lookout.at(line.path())
                                    .filter(found -> found.size() == after.size())
                                    .map(found -> line.tagged(found.tag()))
                                    .orElse(line));
        }
        return tagged;
    }

    /** Writes the manifest, clears the stage, and returns what the transaction has come to. */
    private Map<RemotePath, Line> conclude(Receipt receipt) {
        Map<RemotePath, Line> sum = Line.sum(published);
        List<Line> news = sum.values().stream().filter(Line::isNews).toList();
        if (logbook.receipt().isPresent() || !news.isEmpty()) {
            visit.history().record(visit.store(), publisher, receipt, news);
        }
        try (Stage stage = visit.store().stage(delivery, visit.workers())) {
            stage.discard();
        }
        return sum;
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
