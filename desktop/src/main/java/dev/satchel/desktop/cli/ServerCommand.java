package dev.satchel.desktop.cli;

import static java.util.Comparator.comparing;

import dev.satchel.client.Admin;
import dev.satchel.desktop.text.Amounts;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.Upload;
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
final class ServerCommand {
    @Command(name = "uploads", description = "Lists everyone's unfinished uploads, with when each was last worked on.")
    static final class Uploads implements Action {
        @Override
        public Exit run(Context context) {
            List<Upload> uploads = context.workspace().admin().uploads(context.cancellation());
            uploads.stream()
                    .sorted(comparing(Upload::touched))
                    .forEach(context.output().results("uploads", Json::upload, Uploads::line));
            if (uploads.isEmpty()) {
                context.output().note("The server has no unfinished uploads.");
            }
            return Exit.DONE;
        }

        private static String line(Upload upload) {
            return "%s  %s  %10s  %s"
                    .formatted(
                            upload.transaction(),
                            Amounts.time(upload.touched()),
                            Amounts.bytes(upload.bytes()),
                            upload.owner());
        }
    }

    @Command(name = "abort", description = "Ends anyone's unfinished upload for good.")
    static final class Abort implements Action {
        @Parameters(paramLabel = "ID", description = "An id from 'server uploads', or its beginning.")
        String id = "";

        @Override
        public Exit run(Context context) {
            Admin admin = context.workspace().admin();
            Upload upload =
                    admin.abort(choose(admin.uploads(context.cancellation())).transaction(), context.cancellation());
            if (upload.receipt() != null) {
                throw ProblemCode.WRONG_STATE.exception(
                        "It is too late: that upload is now revision %s.",
                        upload.receipt().revision());
            }
            context.output()
                    .result("id", upload.transaction())
                    .line("Aborted " + upload.transaction() + " of " + upload.owner() + ".");
            return Exit.DONE;
        }

        private Upload choose(List<Upload> open) {
            List<Upload> fitting = open.stream()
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
