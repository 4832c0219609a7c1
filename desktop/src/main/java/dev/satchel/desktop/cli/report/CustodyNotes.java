package dev.satchel.desktop.cli.report;

import dev.satchel.client.Ability;
import dev.satchel.client.DisplacementException;
import dev.satchel.client.Inspector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.SourceFile;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.Workspace;
import dev.satchel.client.gather.commit.IrreversibleChanges;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.cli.output.TextLines;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Prints notes on what has become of the user's files, beside a command's own result. */
public final class CustodyNotes {
    private static final int REMARKS_SHOWN = 20;

    private CustodyNotes() {}

    /** Prints a transaction's remarks. If there are many it prints the last, as those say where files were saved. */
    public static void remarks(TransactionId id, CommandContext context) {
        List<String> remarks = context.inspector().remarks(id);
        int hidden = Math.max(0, remarks.size() - REMARKS_SHOWN);
        if (hidden > 0) {
            context.output()
                    .note("'satchel tx show %s' has %,d more notes than these.".formatted(TextLines.id(id), hidden));
        }
        remarks.subList(hidden, remarks.size())
                .forEach(remark -> context.output().note("Note: " + remark));
        context.inspector()
                .savedFolder(id)
                .filter(folder -> remarks.stream().skip(hidden).noneMatch(remark -> remark.contains(folder.toString())))
                .ifPresent(folder ->
                        context.output().note("Note: The files that only Satchel had are saved in " + folder + "."));
    }

    /** Prints what a download skipped or renamed. If there was nothing, its receipt only repeats its message. */
    public static void onDownload(TransactionInfo transaction, CommandOutput output) {
        Receipt receipt = transaction.receipt();
        if (transaction.kind() == TransactionInfo.Kind.DOWNLOAD
                && receipt != null
                && !receipt.message().isEmpty()
                && !receipt.message().equals(transaction.message())) {
            output.note("Note: " + receipt.message());
        }
    }

    public static void addTo(CommandOutput output, TransactionId id, Inspector inspector) {
        output.result("remarks", inspector.remarks(id))
                .result("savedIn", inspector.savedFolder(id).orElse(null));
    }

    public static ExitCode saved(SavedFiles saved, CommandOutput output) {
        saved.remarks().forEach(remark -> output.note("Note: " + remark));
        saved.faults().forEach(fault -> output.note("satchel: " + fault));
        output.result("saved", JsonShapes.saved(saved))
                .line(
                        saved.files() == 0
                                ? (saved.faults().isEmpty()
                                        ? "There are no files to save."
                                        : "No file could be saved whole.")
                                : "Saved " + AmountText.count(saved.files(), "file") + " ("
                                        + AmountText.bytes(saved.bytes())
                                        + ") in " + saved.folder()
                                        + (saved.faults().isEmpty() ? "." : ", but not all."));
        return saved.faults().isEmpty() ? ExitCode.DONE : ExitCode.FAILED;
    }

    public static void strayCopies(CommandContext context) {
        List<Path> strays = context.satchel().support().strayCopies();
        if (!strays.isEmpty()) {
            context.output()
                    .note(
                            "Note: " + strays.get(0).getParent()
                                    + " has private copies that the journal does not know. They are kept, and 'satchel doctor --rescue DIR' saves their files.");
        }
    }

    /** The delivered transactions that the server has lost, as after a restore. Empty if it cannot be asked. */
    public static List<TransactionInfo> lostCommits(RemoteAddress remote, CommandContext context) {
        try {
            return context.outbox().confirmReceipts(remote, context.cancellation());
        } catch (SatchelException goneMeanwhile) {
            // The next command that reaches it asks again.
            return List.of();
        }
    }

    public static ExitCode displaced(DisplacementException refusal, CommandOutput output) {
        output.result("problem", JsonShapes.problem(refusal.problem()));
        output.result(
                "displacements",
                refusal.displacements().stream().map(JsonShapes::displacement).toList());
        output.note("satchel: " + refusal.getMessage());
        refusal.displacements()
                .forEach(displacement -> output.note("  " + displacement.path() + ": gathered: "
                        + line(displacement.gathered()) + "; new: " + line(displacement.added())));
        output.note("Repeat it with --on-conflict keep-both, replace or skip, or with another --to.");
        return ExitCode.BLOCKED;
    }

    /** Warns of what the commit would delete or replace irreversibly, at a remote that keeps no old versions. */
    public static void warnIfIrreversible(Workspace workspace, TransactionId id, CommandContext context) {
        if (workspace.abilities().contains(Ability.REVISIONS)) {
            return;
        }
        List<RemotePath> paths = workspace.irreversible(context.inspector().changes(id));
        if (!paths.isEmpty()) {
            context.output().note("Note: " + IrreversibleChanges.warning(paths));
        }
    }

    private static String line(SourceFile file) {
        return file.path() + ", " + AmountText.bytes(file.size()) + " of "
                + AmountText.time(Instant.ofEpochMilli(file.modifiedMillis()));
    }
}
