package dev.satchel.desktop.window.outbox;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Progress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.config.DeliveryLimits;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.TransactionRemarks;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One upload or download at one moment, put into words.
 *
 * @param remote what the user calls the other end
 * @param progress the latest progress event since the program started
 */
record TransferStatus(
        TransactionInfo info, String remote, @Nullable Progress progress, TransactionRemarks remarks) {
    private static final int REMARKS_SHOWN = 3;

    /** The transaction's state and problem, reduced to what the user is shown. */
    enum Category {
        QUEUED(ColorTone.NEUTRAL),
        MOVING(ColorTone.BUSY),
        WAITING(ColorTone.WAITING),
        PAUSED(ColorTone.NEUTRAL),
        BLOCKED(ColorTone.BAD),
        DONE(ColorTone.GOOD),
        CANCELLED(ColorTone.NEUTRAL);

        final ColorTone tone;

        Category(ColorTone tone) {
            this.tone = tone;
        }
    }

    boolean isUpload() {
        return info.kind() == TransactionInfo.Kind.UPLOAD;
    }

    Category category() {
        return switch (info.state()) {
            case OPEN, QUEUED -> info.problem() == null ? Category.QUEUED : Category.WAITING;
            case SENDING, COMMITTING -> info.problem() == null ? Category.MOVING : Category.WAITING;
            case PAUSED -> Category.PAUSED;
            case BLOCKED -> Category.BLOCKED;
            case COMMITTED -> Category.DONE;
            case ROLLED_BACK -> Category.CANCELLED;
        };
    }

    String title() {
        return ValueFormats.headline(
                info.message(), Texts.get(isUpload() ? "transfer.upload" : "transfer.download", info.changes()));
    }

    String route() {
        return Texts.get(isUpload() ? "transfer.to" : "transfer.from", remote, ValueFormats.time(info.created()));
    }

    /** The word on its chip. */
    String phase() {
        return switch (category()) {
            case MOVING -> {
                Progress.Phase phase = info.state() == TransactionState.COMMITTING
                        ? Progress.Phase.COMMITTING
                        : progress == null ? Progress.Phase.PREPARING : progress.phase();
                yield phase == Progress.Phase.TRANSFERRING && !isUpload()
                        ? Texts.get("transfer.downloading")
                        : Texts.of("phase", phase);
            }
            case DONE -> Texts.get(isUpload() ? "standing.done" : "transfer.downloaded");
            default -> Texts.of("standing", category());
        };
    }

    /** What is safe and what is not yet, or what it waits for. Empty while it moves. */
    String sentence() {
        Problem problem = info.problem();
        return switch (category()) {
            case MOVING -> "";
            case QUEUED -> Texts.get("transfer.queued");
            case PAUSED -> Texts.get("transfer.paused");
            case BLOCKED -> problem == null ? "" : blocked(problem);
            case WAITING -> waiting(requireNonNull(problem));
            case DONE -> done();
            case CANCELLED -> Texts.get(isUpload() ? "transfer.cancelled" : "transfer.cancelled.download");
        };
    }

    /** What was left out, renamed, swapped or saved; Support lists all of it. */
    String remarksText() {
        return ValueFormats.sentences(remarks.sentences(), REMARKS_SHOWN);
    }

    /** Whether it is an upload that is waiting or blocked, in which case the card points to the recovery menu. */
    boolean isStuck() {
        return isUpload() && !isMetered() && (category() == Category.WAITING || category() == Category.BLOCKED);
    }

    /** Whether it waits only because the connection is metered. */
    boolean isMetered() {
        return category() == Category.WAITING && DeliveryLimits.waitsOnMeteredConnection(info);
    }

    /** From 0 to 1; negative while it moves and its size is not known. */
    double fraction() {
        if (bytes() > 0) {
            return Math.min(1, (double) bytesDone() / bytes());
        }
        if (progress != null && progress.bytes() == 0 && progress.files() > 0) {
            return (double) progress.filesDone() / progress.files();
        }
        return category() == Category.MOVING ? -1 : 0;
    }

    String amount() {
        String bytes = bytes() > 0
                ? Texts.get("transfer.bytes", ValueFormats.size(bytesDone()), ValueFormats.size(bytes()))
                : ValueFormats.size(bytesDone());
        return progress == null || progress.files() <= 0 || category() != Category.MOVING
                ? bytes
                : Texts.get("transfer.files", bytes, progress.filesDone(), progress.files());
    }

    String pace() {
        if (progress == null || category() != Category.MOVING || progress.bytesPerSecond() <= 0) {
            return "";
        }
        String speed = ValueFormats.speed(progress.bytesPerSecond());
        return progress.timeLeft()
                .map(left -> Texts.get("transfer.pace", speed, ValueFormats.duration(left)))
                .orElse(speed);
    }

    String spared() {
        return progress == null || progress.bytesSpared() <= 0
                ? ""
                : Texts.get(
                        isUpload() ? "transfer.spared" : "transfer.spared.download",
                        ValueFormats.size(progress.bytesSpared()));
    }

    List<Progress.InFlight> inFlight() {
        return progress == null || category() != Category.MOVING ? List.of() : progress.inFlight();
    }

    private long bytes() {
        return progress == null ? info.bytes() : progress.bytes();
    }

    private long bytesDone() {
        return progress == null || category() != Category.MOVING ? info.bytesSent() : progress.bytesDone();
    }

    /** Replaces the client's messages that name a command, as the card has a button instead. */
    private String blocked(Problem problem) {
        return switch (problem.code()) {
            case CONFLICT -> Texts.get(isUpload() ? "transfer.conflict" : "transfer.conflict.download");
            case UNAUTHORIZED -> Texts.get("transfer.sign-in", remote);
            case COMMIT_LOST -> Texts.get("transfer.lost", remote);
            case ABORTED -> isUpload() ? Texts.get("transfer.aborted", remote) : problem.message();
            default -> problem.message();
        };
    }

    private String waiting(Problem problem) {
        if (isMetered()) {
            return Texts.get("transfer.metered");
        }
        if (problem.code() != ProblemCode.UNREACHABLE) {
            return problem.message();
        }
        if (info.state() == TransactionState.COMMITTING) {
            return Texts.get("transfer.in-doubt");
        }
        return isUpload() ? Texts.get("transfer.offline", info.changes()) : Texts.get("transfer.offline.download");
    }

    private String done() {
        Receipt receipt = info.receipt();
        if (info.kind() == TransactionInfo.Kind.WEB_DOWNLOAD && receipt != null) {
            return Texts.get("transfer.done.web", PlainText.of(receipt.message()));
        }
        if (!isUpload()) {
            return Texts.get("transfer.done.download", info.changes(), ValueFormats.size(Math.max(0, info.bytes())));
        }
        Revision revision = receipt == null ? null : receipt.revision();
        return revision == null
                ? Texts.get("transfer.done", info.changes(), ValueFormats.size(info.bytes()))
                : Texts.get(
                        "transfer.done.revision", info.changes(), ValueFormats.size(info.bytes()), revision.toString());
    }
}
