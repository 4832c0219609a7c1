package dev.satchel.desktop.window.support;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Decision;
import dev.satchel.client.Dossier;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Inspector;
import dev.satchel.client.LocalContent;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.ValueFormats;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Problem;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A transaction's parts in words, for support staff. */
final class SupportText {
    /** A row of two lines, with a word on a chip at its end. */
    record Line(String main, String detail, String chip, ColorTone tone) {}

    private static final int ID_SHOWN = 8;
    private static final DateTimeFormatter SECOND =
            DateTimeFormatter.ofLocalizedDateTime(FormatStyle.MEDIUM).withZone(ZoneId.systemDefault());

    private SupportText() {}

    static String title(TransactionInfo info) {
        String name = requireNonNullElse(info.name(), "");
        return ValueFormats.headline(
                info.message(),
                ValueFormats.headline(
                        name, Texts.get(isUpload(info) ? "support.untitled" : "support.untitled.download")));
    }

    static String shortId(String id) {
        return PlainText.of(id.substring(0, Math.min(ID_SHOWN, id.length())));
    }

    static String contents(TransactionInfo info) {
        String all = Texts.get(
                isUpload(info) ? "support.changes" : "support.files",
                Math.max(0, info.changes()),
                ValueFormats.size(Math.max(0, info.bytes())));
        return info.bytesSent() > 0 && !info.state().isFinished()
                ? Texts.get("support.sent", all, ValueFormats.size(info.bytesSent()))
                : all;
    }

    static String remote(TransactionInfo info) {
        return info.remote().isEmbedded()
                ? Texts.get("support.embedded")
                : info.remote().toString();
    }

    static Line of(TransactionInfo info) {
        Problem problem = info.problem();
        String detail = Texts.get(
                "support.row",
                shortId(info.id().text()),
                ValueFormats.time(info.updated()),
                problem == null ? contents(info) : PlainText.of(problem.message()));
        return new Line(title(info), detail, Texts.of("support.state", info.state()), tone(info.state(), problem));
    }

    static Line of(GatheredChange gathered) {
        Change<LocalContent> change = gathered.change();
        List<String> details = new ArrayList<>(List.of(Texts.get("dossier.component", gathered.component())));
        switch (change.kind()) {
            case PUT, APPEND -> details.add(ValueFormats.size(gathered.bytes()));
            case MOVE -> details.add(Texts.get("gathering.from", String.valueOf(change.from())));
            case RESTORE -> details.add(Texts.get("gathering.restored", String.valueOf(change.revision())));
            case MAKE_FOLDER, DELETE, SET_METADATA -> {}
        }
        gathered.sources().forEach(file -> details.add(file.path().toString()));
        change.metadata().values().forEach((key, value) -> details.add(key + "=" + value));
        return new Line(
                ValueFormats.path(change.path()),
                PlainText.of(String.join(" · ", details)),
                Texts.of("dossier.change", change.kind()),
                ColorTone.NEUTRAL);
    }

    static Line of(Inspector.Moment moment) {
        Problem problem = moment.problem();
        String main = Texts.get("dossier.moment", SECOND.format(moment.time()), PlainText.of(moment.cause()));
        return new Line(
                main,
                problem == null ? "" : problem(problem),
                Texts.of("support.state", moment.state()),
                tone(moment.state(), problem));
    }

    /** The conflicts, the source files at fault, and what is visible already. */
    static List<Line> obstacles(Dossier dossier) {
        return Stream.of(
                        dossier.conflicts().stream().map(dispute -> conflict(dispute, isUpload(dossier.transaction()))),
                        dossier.sourceFaults().stream()
                                .map(fault -> new Line(
                                        ValueFormats.path(fault.path()),
                                        PlainText.of(fault.file().toString()),
                                        Texts.get(fault.missing() ? "dossier.missing" : "dossier.changed"),
                                        ColorTone.BAD)),
                        dossier.published().stream()
                                .map(path -> new Line(
                                        ValueFormats.path(path),
                                        Texts.get("dossier.published.text"),
                                        Texts.get("dossier.published"),
                                        ColorTone.WAITING)))
                .flatMap(lines -> lines)
                .toList();
    }

    static String problem(Problem problem) {
        String message = PlainText.of(problem.message());
        return problem.requestId() == null
                ? message
                : Texts.get("dossier.with-request", message, PlainText.of(problem.requestId()));
    }

    private static Line conflict(Inspector.Dispute dispute, boolean upload) {
        Conflict conflict = dispute.conflict();
        Entry theirs = conflict.theirs();
        String reason = upload ? Texts.of("dossier.reason", conflict.reason()) : Texts.get("dossier.reason.local");
        String detail = theirs == null || theirs.isFolder()
                ? reason
                : Texts.get(
                        "dossier.theirs",
                        reason,
                        ValueFormats.size(theirs.size()),
                        ValueFormats.time(theirs.modified()));
        Decision decision = dispute.decision();
        String path = ValueFormats.path(conflict.path());
        return decision == null
                ? new Line(path, detail, Texts.get("dossier.conflict"), ColorTone.BAD)
                : new Line(path, detail, Texts.of("dossier.decision", decision), ColorTone.NEUTRAL);
    }

    private static ColorTone tone(TransactionState state, @Nullable Problem problem) {
        return switch (state) {
            case OPEN, PAUSED, ROLLED_BACK -> ColorTone.NEUTRAL;
            case QUEUED, SENDING, COMMITTING -> problem == null ? ColorTone.BUSY : ColorTone.WAITING;
            case BLOCKED -> ColorTone.BAD;
            case COMMITTED -> ColorTone.GOOD;
        };
    }

    private static boolean isUpload(TransactionInfo info) {
        return info.kind() == TransactionInfo.Kind.UPLOAD;
    }
}
