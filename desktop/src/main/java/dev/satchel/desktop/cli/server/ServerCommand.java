package dev.satchel.desktop.cli.server;

import static java.util.Comparator.comparing;

import dev.satchel.client.Admin;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.output.JsonShapes;
import dev.satchel.desktop.text.AmountText;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.UploadInfo;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "server",
        description = "Looks after a server. It needs an admin token, or the server's data folder.",
        subcommands = {
            ServerCommand.Uploads.class,
            ServerCommand.Abort.class,
            VerifyCommand.class,
            SweepCommand.class,
            BackupCommand.class,
            MigrateCommand.class,
            AdoptCommand.class
        })
public final class ServerCommand {
    @Command(name = "uploads", description = "Lists everyone's unfinished uploads, with when each was last worked on.")
    static final class Uploads implements CliCommand {
        @Override
        public ExitCode run(CommandContext context) {
            List<UploadInfo> uploads = context.workspace().admin().uploads(context.cancellation());
            uploads.stream()
                    .sorted(comparing(UploadInfo::touched))
                    .forEach(context.output().results("uploads", JsonShapes::upload, Uploads::line));
            if (uploads.isEmpty()) {
                context.output().note("The server has no unfinished uploads.");
            }
            return ExitCode.DONE;
        }

        private static String line(UploadInfo upload) {
            return "%s  %s  %10s  %s"
                    .formatted(
                            upload.transaction(),
                            AmountText.time(upload.touched()),
                            AmountText.bytes(upload.bytes()),
                            upload.owner());
        }
    }

    @Command(name = "abort", description = "Ends anyone's unfinished upload for good.")
    static final class Abort implements CliCommand {
        @Parameters(paramLabel = "ID", description = "An id from 'server uploads', or its beginning.")
        String id = "";

        @Override
        public ExitCode run(CommandContext context) {
            Admin admin = context.workspace().admin();
            UploadInfo upload =
                    admin.abort(choose(admin.uploads(context.cancellation())).transaction(), context.cancellation());
            if (upload.receipt() != null) {
                throw ProblemCode.WRONG_STATE.exception(
                        "It is too late: that upload is now revision %s.",
                        upload.receipt().revision());
            }
            context.output()
                    .result("id", upload.transaction())
                    .line("Aborted " + upload.transaction() + " of " + upload.owner() + ".");
            return ExitCode.DONE;
        }

        private UploadInfo choose(List<UploadInfo> open) {
            List<UploadInfo> fitting = open.stream()
                    .filter(upload -> !id.isEmpty() && upload.transaction().startsWith(id))
                    .toList();
            if (fitting.size() == 1) {
                return fitting.get(0);
            }
            return fitting.stream()
                    .filter(upload -> upload.transaction().equals(id))
                    .findFirst()
                    .orElseThrow(() -> ProblemCode.NOT_FOUND.exception(
                            "%s unfinished upload has an id that begins with '%.80s'. See 'satchel server uploads'.",
                            fitting.isEmpty() ? "No" : "More than one", id));
        }
    }
}
