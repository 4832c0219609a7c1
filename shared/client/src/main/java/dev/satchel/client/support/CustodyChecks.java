package dev.satchel.client.support;

import com.google.common.collect.Iterables;
import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Finding;
import dev.satchel.client.Finding.Check;
import dev.satchel.client.Finding.Verdict;
import dev.satchel.client.Home;
import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionState;
import dev.satchel.client.deliver.copy.CopyFolder;
import dev.satchel.client.deliver.copy.CopyRelease;
import dev.satchel.client.deliver.copy.PrivateCopies;
import dev.satchel.client.journal.CustodyState;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remotes.OpenRemotes;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The doctor's checks of what Satchel keeps for the user, here and on a server. */
record CustodyChecks(
        Home home, TransactionTable transactions, PrivateCopies copies, OpenRemotes remotes, Outbox outbox) {
    private static final int DAMAGED_NAMED = 20;
    private static final String RESCUE = "'satchel doctor --rescue DIR' saves what they hold.";

    @Inject
    CustodyChecks {}

    /** Reads all of each private copy. Empty if there is none, and nothing has been saved from one. */
    List<Finding> copies(Cancellation cancellation) {
        List<Finding> findings = new ArrayList<>();
        try {
            check(cancellation).ifPresent(findings::add);
            long undeleted = transactions.finishedWith(CustodyState.HELD).size();
            int strays = copies.strays().size();
            if (strays + undeleted > 0) {
                findings.add(unknown(strays + undeleted));
            }
        } catch (SatchelException e) {
            cancellation.check();
            findings.add(new Finding(
                    Check.COPIES, Verdict.FAILED, "The private copies cannot be checked. " + RESCUE, e.problem()));
        }
        if (holdsAnything(CopyRelease.savedFolders(home))) {
            findings.add(new Finding(
                    Check.COPIES,
                    Verdict.WARNING,
                    "Files that were never delivered are in 'saved' in the home folder. Move them to where you want them.",
                    null));
        }
        return findings;
    }

    /** For a home whose journal will not open. */
    static Optional<Finding> copiesWithoutJournal(Home home) {
        return Optional.of(CopyFolder.of(home).files().size())
                .filter(count -> count > 0)
                .map(CustodyChecks::unknown);
    }

    /** Empty if nothing has been delivered to it, or it is no server. */
    Optional<Finding> commits(RemoteAddress remote, Cancellation cancellation) {
        try {
            boolean asked = !transactions.deliveredUploads(remote, false).isEmpty()
                    && remotes.to(remote).abilities().contains(Ability.REVISIONS);
            outbox.confirmReceipts(remote, cancellation);
            long lost = transactions.inState(TransactionState.BLOCKED).stream()
                    .map(TransactionRow::info)
                    .filter(info -> info.remote().equals(remote)
                            && info.problem() != null
                            && info.problem().code() == ProblemCode.COMMIT_LOST)
                    .count();
            if (lost > 0) {
                return Optional.of(new Finding(
                        Check.COMMITS,
                        Verdict.FAILED,
                        "The server has lost %,d of the commits that it took from you. They are in the outbox, to be sent again."
                                .formatted(lost),
                        null));
            }
            return asked
                    ? Optional.of(new Finding(
                            Check.COMMITS,
                            Verdict.OK,
                            "The server's log has each commit that this journal remembers.",
                            null))
                    : Optional.empty();
        } catch (SatchelException e) {
            cancellation.check();
            return Optional.of(new Finding(
                    Check.COMMITS,
                    Verdict.SKIPPED,
                    "The server could not be asked whether it still has your commits.",
                    null));
        }
    }

    private Optional<Finding> check(Cancellation cancellation) {
        List<TransactionRow> holders = transactions.unfinished().stream()
                .filter(row -> row.custody() == CustodyState.HELD)
                .toList();
        List<String> damaged = holders.stream()
                .flatMap(row -> copies.check(row.id(), source -> true, read -> {}, cancellation).stream()
                        .map(source -> source.path() + " in transaction " + row.id()))
                .toList();
        if (!damaged.isEmpty()) {
            return Optional.of(new Finding(
                    Check.COPIES,
                    Verdict.FAILED,
                    "Of the files in the private copies, %,d cannot be read whole. Keep or put back their originals, which are then sent in their place."
                            .formatted(damaged.size()),
                    new Problem(
                            ProblemCode.CORRUPT_CONTENT,
                            "Damaged: " + String.join(", ", Iterables.limit(damaged, DAMAGED_NAMED))
                                    + (damaged.size() > DAMAGED_NAMED ? " and more." : "."))));
        }
        return holders.isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Check.COPIES, Verdict.OK, "The private copies were read, and no damage was found.", null));
    }

    private static Finding unknown(long count) {
        return new Finding(
                Check.COPIES,
                Verdict.WARNING,
                "Private copies that belong to no unfinished transaction: %,d. They are kept, and may hold the only copy of a file. %s"
                        .formatted(count, RESCUE),
                null);
    }

    private static boolean holdsAnything(Path folder) {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.anyMatch(Files::isRegularFile);
        } catch (IOException | UncheckedIOException none) {
            return false;
        }
    }
}
