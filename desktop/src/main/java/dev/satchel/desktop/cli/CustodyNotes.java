package dev.satchel.desktop.cli;

import dev.satchel.client.Ability;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Inspector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.SourceFile;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.text.Amounts;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells what has become of the user's files, beside a command's own result. */
final class CustodyNotes {
    private static final int REMARKS_SHOWN = 20;
    private static final int PATHS_SHOWN = 5;

    private CustodyNotes() {}

    /** The last ones say where files were saved, so those are the ones that are shown. */
    static void remarks(TransactionId id, Context context) {
        List<String> remarks = context.satchel().inspector().remarks(id);
        int hidden = Math.max(0, remarks.size() - REMARKS_SHOWN);
        if (hidden > 0) {
            context.output()
                    .note("'satchel tx show %s' has %,d more notes than these.".formatted(Lines.id(id), hidden));
        }
        remarks.subList(hidden, remarks.size())
                .forEach(remark -> context.output().note("Note: " + remark));
        context.satchel()
                .inspector()
                .savedFolder(id)
                .filter(folder -> remarks.stream().skip(hidden).noneMatch(remark -> remark.contains(folder.toString())))
                .ifPresent(folder ->
                        context.output().note("Note: The files that only Satchel had are saved in " + folder + "."));
    }

    /** A download's receipt says what was skipped, renamed or passed over, and else repeats its message. */
    static void onDownload(TransactionInfo transaction, Output output) {
        Receipt receipt = transaction.receipt();
        if (transaction.kind() == TransactionInfo.Kind.DOWNLOAD
                && receipt != null
                && !receipt.message().isEmpty()
                && !receipt.message().equals(transaction.message())) {
            output.note("Note: " + receipt.message());
        }
    }

    static void addTo(Output output, TransactionId id, Inspector inspector) {
        output.result("remarks", inspector.remarks(id))
                .result("savedIn", inspector.savedFolder(id).orElse(null));
    }

    static Exit saved(SavedFiles saved, Output output) {
        saved.remarks().forEach(remark -> output.note("Note: " + remark));
        saved.faults().forEach(fault -> output.note("satchel: " + fault));
        output.result("saved", Json.saved(saved))
                .line(
                        saved.files() == 0
                                ? (saved.faults().isEmpty()
                                        ? "There are no files to save."
                                        : "No file could be saved whole.")
                                : "Saved " + Amounts.count(saved.files(), "file") + " (" + Amounts.bytes(saved.bytes())
                                        + ") in " + saved.folder()
                                        + (saved.faults().isEmpty() ? "." : ", but not all."));
        return saved.faults().isEmpty() ? Exit.DONE : Exit.FAILED;
    }

    static void strayCopies(Context context) {
        List<Path> strays = context.satchel().support().strayCopies();
        if (!strays.isEmpty()) {
            context.output()
                    .note(
                            "Note: " + strays.get(0).getParent()
                                    + " has private copies that the journal does not know. They are kept, and 'satchel doctor --rescue DIR' saves their files.");
        }
    }

    /** Asks a server that has just been in reach whether it has lost an earlier commit, and returns those that it has. */
    static List<TransactionInfo> lostCommits(RemoteAddress remote, Context context) {
        try {
            return context.satchel().outbox().confirmReceipts(remote, context.cancellation());
        } catch (SatchelException goneMeanwhile) {
            // The next command that reaches it asks again.
            return List.of();
        }
    }

    static Exit displaced(DisplacementException refusal, Output output) {
        output.result("problem", Json.problem(refusal.problem()));
        output.result(
                "displacements",
                refusal.displacements().stream().map(Json::displacement).toList());
        output.note("satchel: " + refusal.getMessage());
        refusal.displacements()
                .forEach(met -> output.note(
                        "  " + met.path() + ": gathered: " + line(met.gathered()) + "; new: " + line(met.added())));
        output.note("Repeat it with --on-conflict keep-both, replace or skip, or with another --to.");
        return Exit.BLOCKED;
    }

    /** For a remote that keeps no old versions. */
    static void forGood(Workspace workspace, TransactionId id, Context context) {
        Set<Ability> abilities = workspace.abilities();
        if (!abilities.contains(Ability.READ) || abilities.contains(Ability.REVISIONS)) {
            return;
        }
        List<RemotePath> paths = context.satchel().inspector().changes(id).stream()
                .map(GatheredChange::change)
                .filter(change -> change.kind() == Change.Kind.DELETE
                        || (change.kind() == Change.Kind.PUT && change.expected() != null))
                .map(Change::path)
                .toList();
        if (!paths.isEmpty()) {
            context.output()
                    .note("Note: This remote keeps no old versions, so the commit deletes or replaces for good: "
                            + paths.stream()
                                    .limit(PATHS_SHOWN)
                                    .map(RemotePath::toString)
                                    .collect(Collectors.joining(", "))
                            + (paths.size() > PATHS_SHOWN
                                    ? " and %,d more, which 'satchel tx show %s' lists."
                                            .formatted(paths.size() - PATHS_SHOWN, Lines.id(id))
                                    : ""));
        }
    }

    private static String line(SourceFile file) {
        return file.path() + ", " + Amounts.bytes(file.size()) + " of "
                + Amounts.time(Instant.ofEpochMilli(file.modifiedMillis()));
    }
}
