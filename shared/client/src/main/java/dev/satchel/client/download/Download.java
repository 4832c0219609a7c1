package dev.satchel.client.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.satchel.client.Decision;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.courier.Attempt;
import dev.satchel.client.courier.Dispatch;
import dev.satchel.client.publish.Destination;
import dev.satchel.client.publish.Disk;
import dev.satchel.client.publish.JsonLines;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.Listed;
import dev.satchel.client.remote.Notes;
import dev.satchel.client.remote.Remote;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.Codecs;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** One attempt at one download: the steps of a {@link Courier}, over the notes and the staging folder. */
final class Download {
    private static final String REVISION = "revision";
    private static final String GONE = "gone";
    private static final String PUBLISHING = "publishing";
    private static final String RECEIPT = "receipt";
    private static final String UNLISTED =
            "Files that no manifest in the folder lists were left as they are, though the remote may have deleted them. ";
    private static final int RECORDED_AT_ONCE = 10_000;

    private final Attempt attempt;
    private final Notes notes;
    private final Request request;
    private final Staging staging;
    private final Plan plan;
    private final Supplier<Remote> remote;
    private final Dispatch dispatch;

    Download(Attempt attempt, Request request, Staging staging, Supplier<Remote> remote, Dispatch dispatch) {
        this.attempt = attempt;
        this.notes = attempt.notes();
        this.request = request;
        this.staging = staging;
        this.plan = new Plan(staging);
        this.remote = remote;
        this.dispatch = dispatch;
    }

    void stage() {
        if (notes.get(RECEIPT).isPresent()) {
            return;
        }
        try {
            fetch();
        } catch (SatchelException e) {
            Optional<byte[]> pinned = notes.get(REVISION);
            if (e.code() != ProblemCode.NO_SUCH_REVISION || request.at() != null || pinned.isEmpty()) {
                throw e;
            }
            // The user asked for the newest, and what was newest then has expired or been lost.
            notes.put(GONE, pinned.get());
            notes.removeAll(Plan.Summary.NOTE);
            notes.removeAll(REVISION);
            fetch();
        }
    }

    private void fetch() {
        // Once publishing has begun, the staging folder no longer shows what has been fetched.
        Plan.Summary summary = summary()
                .filter(noted -> plan.exists() && notes.get(PUBLISHING).isEmpty())
                .orElseGet(this::survey);
        attempt.expect(summary.files(), summary.bytes());
        staging.begin();
        try {
            new Fetch(staging, attempt).run(plan, remote.get(), summary.revision());
        } catch (SatchelException e) {
            if (summary.revision() == null
                    && (e.code() == ProblemCode.CORRUPT_CONTENT || e.code() == ProblemCode.NOT_FOUND)) {
                // With no revision to hold it still, the remote may have moved on since it was listed.
                notes.removeAll(Plan.Summary.NOTE);
            }
            throw e;
        }
    }

    Receipt publish() {
        Optional<Receipt> receipt = rollForward();
        if (receipt.isEmpty()) {
            notes.removeAll(Plan.Summary.NOTE);
            stage();
            receipt = rollForward();
        }
        return receipt.orElseThrow(() -> ProblemCode.LOCAL_FILE.exception(
                "Another program keeps changing the files in %s. Stop it, and try again.", request.folder()));
    }

    Optional<Receipt> abort() {
        Optional<Receipt> receipt = notes.get(PUBLISHING).isPresent() ? rollForward() : Optional.empty();
        staging.discard();
        return receipt;
    }

    void decide(Map<Conflict, Decision> decisions) {
        if (plan.exists()) {
            Ruling.note(decisions, plan, new Destination(staging), notes);
        }
        notes.removeAll(Plan.Summary.NOTE);
    }

    private Optional<Plan.Summary> summary() {
        return notes.get(Plan.Summary.NOTE).map(Plan.Summary.CODEC::decode);
    }

    private Plan.Summary survey() {
        Wanted wanted = new Wanted(remote.get(), request, attempt.cancellation());
        Revision at = wanted.pin(notes.get(REVISION)
                .map(note -> Revision.parse(new String(note, UTF_8)))
                .orElse(null));
        List<Listed> tops = wanted.tops(at);
        FollowedFiles given = request.catchUp() == null
                ? null
                : FollowedFolder.position(attempt.transaction().remote(), request)
                        .map(position -> FollowedFiles.of(request, requireNonNull(position.revision())))
                        .orElse(null);
        boolean again = plan.exists();
        staging.begin();
        if (again) {
            notes.removeAll(Plan.Summary.NOTE);
            notes.removeAll(PUBLISHING);
            staging.setAside();
        }
        try (JsonLines.Writer writer = plan.writer()) {
            Survey survey = new Survey(
                    staging, writer, Ruling.all(notes), again, request.commit() != null, attempt.cancellation());
            wanted.tell(survey, tops, at, given);
            writer.commit();
            Plan.Summary summary = survey.summary(at, given == null || given.whole() ? "" : UNLISTED);
            Map<String, byte[]> outcome = new HashMap<>();
            if (at != null) {
                outcome.put(REVISION, at.toString().getBytes(UTF_8));
            }
            if (survey.conflicts().isEmpty()) {
                outcome.put(Plan.Summary.NOTE, Plan.Summary.CODEC.encode(summary));
            }
            notes.putAll(outcome);
            if (!survey.conflicts().isEmpty()) {
                throw ConflictException.onThisComputer(survey.conflicts());
            }
            return summary;
        } catch (SatchelException e) {
            if (!plan.exists()) {
                staging.discard();
            }
            throw e;
        }
    }

    /** Empty if the destination or the staging folder is no longer as planned. */
    private Optional<Receipt> rollForward() {
        Optional<Receipt> receipt = notes.get(RECEIPT).map(Codecs.RECEIPT::decode);
        if (receipt.isEmpty()) {
            Optional<Plan.Summary> summary = summary();
            Publication publication = new Publication(plan, staging, request.keepIn(), attempt.cancellation());
            if (summary.isEmpty() || !publication.isPossible()) {
                return Optional.empty();
            }
            notes.put(PUBLISHING, new byte[0]);
            if (!publication.run()) {
                return Optional.empty();
            }
            receipt = Optional.of(conclude(summary.get()));
        }
        staging.discard();
        return receipt;
    }

    private Receipt conclude(Plan.Summary summary) {
        TransactionInfo transaction = attempt.transaction();
        if (request.at() == null || request.commit() != null) {
            recordVersions(transaction.remote());
        }
        if (request.commit() != null) {
            FollowedFolder.record(transaction.remote(), request, plan, staging);
        }
        Receipt receipt = new Receipt(
                transaction.id().text(),
                summary.revision(),
                "",
                remarks(summary).orElse(transaction.message()),
                Instant.now());
        notes.put(RECEIPT, Codecs.RECEIPT.encode(receipt));
        return receipt;
    }

    /** Names all that is not simply as it was asked for. */
    private Optional<String> remarks(Plan.Summary summary) {
        StringBuilder text = new StringBuilder();
        notes.get(GONE)
                .ifPresent(gone -> text.append("The remote no longer has revision ")
                        .append(new String(gone, UTF_8))
                        .append(", at which this download began, so it took the newest. "));
        CatchUp catchUp = request.catchUp();
        if (catchUp != null) {
            text.append(catchUp.account()).append(' ');
        }
        Optional.ofNullable(request.keepIn())
                .map(place -> Disk.resolve(request.folder(), place))
                .filter(Files::exists)
                .ifPresent(kept -> text.append("What was replaced or removed is kept in ")
                        .append(kept)
                        .append(". "));
        return Optional.of(text.append(summary.remarks()).toString().strip()).filter(all -> !all.isEmpty());
    }

    /**
     * A file that was saved beside the user's own does not count: theirs is still made against the older version. Nor
     * does one that was taken for equal by its size and time alone.
     */
    private void recordVersions(RemoteAddress address) {
        List<Entry> held = new ArrayList<>();
        plan.forEach(task -> {
            boolean proved = task.action() == Task.Action.BRING
                    || (task.action() == Task.Action.KEEP
                            && (task.entry().isFolder() || task.entry().sha256() != null));
            if (proved && request.landsUnderOwnName(task)) {
                held.add(task.entry());
            }
            if (held.size() == RECORDED_AT_ONCE) {
                dispatch.downloaded(address, List.copyOf(held));
                held.clear();
            }
        });
        dispatch.downloaded(address, held);
    }
}
