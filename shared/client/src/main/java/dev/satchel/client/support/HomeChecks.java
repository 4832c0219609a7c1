package dev.satchel.client.support;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.Finding;
import dev.satchel.client.Finding.Check;
import dev.satchel.client.Finding.Verdict;
import dev.satchel.client.Home;
import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.platform.ExtensionJars;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.LocalProblems;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The doctor's checks of this computer. */
record HomeChecks(Home home, Inspector inspector, ExtensionJars jars) {
    private static final long TOO_LITTLE_BYTES = 100L << 20;
    private static final long LITTLE_BYTES = 1L << 30;

    @Inject
    HomeChecks {}

    Finding journal() {
        List<String> faults = inspector.verify();
        return faults.isEmpty()
                ? new Finding(Check.JOURNAL, Verdict.OK, "The journal is sound.", null)
                : new Finding(
                        Check.JOURNAL,
                        Verdict.FAILED,
                        "The journal is damaged. Keep a copy of the home folder, and save a bundle for support. 'satchel doctor --rescue DIR' saves the files in the private copies.",
                        new Problem(ProblemCode.INTERNAL, String.join(" ", faults)));
    }

    Optional<Finding> extensions() {
        try {
            jars.load(CommitComponent.class);
            return Optional.empty();
        } catch (SatchelException e) {
            return Optional.of(new Finding(
                    Check.EXTENSIONS, Verdict.FAILED, "Every commit is vetoed. " + jars.remedy(), e.problem()));
        }
    }

    Finding disk() {
        return diskOf(home);
    }

    static Finding diskOf(Home home) {
        try {
            return disk(Files.getFileStore(home.folder()).getUsableSpace());
        } catch (IOException e) {
            return new Finding(
                    Check.DISK,
                    Verdict.FAILED,
                    "The free space cannot be read.",
                    LocalProblems.of(home.folder(), e).problem());
        }
    }

    static Finding disk(long free) {
        String room = String.format(
                Locale.ROOT, "The disk of the home folder has %,.1f GiB free.", free / (double) (1L << 30));
        if (free < TOO_LITTLE_BYTES) {
            return new Finding(
                    Check.DISK, Verdict.FAILED, room + " Free some space, or the journal will fill it.", null);
        }
        return free < LITTLE_BYTES
                ? new Finding(
                        Check.DISK,
                        Verdict.WARNING,
                        room + " That leaves little room for private copies while offline.",
                        null)
                : new Finding(Check.DISK, Verdict.OK, room, null);
    }

    Finding outbox() {
        try {
            List<TransactionInfo> unfinished = inspector.unfinished();
            long blocked = unfinished.stream()
                    .filter(info -> info.state() == TransactionState.BLOCKED)
                    .count();
            if (blocked > 0) {
                return new Finding(
                        Check.OUTBOX,
                        Verdict.WARNING,
                        (blocked == 1 ? "1 transaction is" : blocked + " transactions are")
                                + " blocked, and will not go on without help.",
                        null);
            }
            return new Finding(
                    Check.OUTBOX,
                    Verdict.OK,
                    unfinished.isEmpty()
                            ? "Nothing is open or queued."
                            : unfinished.size() + " unfinished, and none is blocked.",
                    null);
        } catch (SatchelException e) {
            return new Finding(Check.OUTBOX, Verdict.SKIPPED, "Not checked, as the journal cannot be read.", null);
        }
    }
}
