package dev.satchel.client.deliver.outbox;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.ServerIdentities;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remotes.OpenRemotes;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/**
 * Finds the commits that a server has confirmed and then lost, as by a restore from a backup.
 *
 * <p>A restore loses the newest commits. So once the server has been seen to hold a commit together with a later one,
 * only the later one is checked again. One request is then usually enough.
 */
public record ReceiptConfirmation(
        Journal journal,
        TransactionTable transactions,
        BlockTable blocks,
        TransactionStateMachine states,
        ServerIdentities identities,
        OpenRemotes remotes) {
    private static final int LOG_PAGE = 200;

    @Inject
    public ReceiptConfirmation {}

    /** Blocks those that are lost, and returns them, oldest first. */
    public List<TransactionId> confirm(RemoteAddress address, Cancellation cancellation) {
        List<TransactionRow> rows = transactions.deliveredUploads(address, false);
        if ((rows.isEmpty() && !identities.hasFormerAddress(address))
                || !remotes.to(address).abilities().contains(Ability.REVISIONS)) {
            return List.of();
        }
        if (!identities.isSettled(address)) {
            identities.met(address, remotes.to(address).identity(cancellation));
            rows = transactions.deliveredUploads(address, false);
        }
        Set<TransactionId> lost = missing(rows, remotes.to(address), cancellation);
        if (!lost.isEmpty()) {
            rows = transactions.deliveredUploads(address, true);
            lost = missing(rows, remotes.to(address), cancellation);
        }
        return record(rows, lost);
    }

    /** Checks each remote, and skips those that are offline or refuse the credentials. */
    public void confirmAll(Cancellation cancellation) {
        for (RemoteAddress address : Iterables.concat(identities.corrected(), transactions.remotesDeliveredTo())) {
            try {
                if (!address.isEmbedded()) {
                    confirm(address, cancellation);
                }
            } catch (SatchelException e) {
                cancellation.check();
                LoggerFactory.getLogger(ReceiptConfirmation.class)
                        .debug("{} was not asked about its commits", address, e);
            }
        }
    }

    private List<TransactionId> record(List<TransactionRow> newestFirst, Set<TransactionId> lost) {
        List<TransactionId> blocked = new ArrayList<>();
        List<TransactionRow> standing =
                newestFirst.stream().filter(row -> !lost.contains(row.id())).toList();
        journal.write(() -> {
            for (int i = 0; i < standing.size(); i++) {
                transactions.setConfirmed(standing.get(i).id(), i > 0);
            }
            for (TransactionRow row : Lists.reverse(newestFirst)) {
                // Another command may have found the same meanwhile, and even have sent it again.
                Receipt receipt = requireNonNull(row.info().receipt());
                if (lost.contains(row.id())
                        && transactions
                                .find(row.id())
                                .filter(now -> receipt.equals(now.info().receipt()))
                                .isPresent()) {
                    blocks.clear(row.id(), BlockSection.RESULTS);
                    states.lose(
                            row.id(),
                            new Problem(
                                    ProblemCode.COMMIT_LOST,
                                    "The server took it as revision " + receipt.revision()
                                            + " and no longer has it, as happens when a server is restored from a backup. Keep its source files, and send it again."));
                    blocked.add(row.id());
                }
            }
        });
        return blocked;
    }

    private static Set<TransactionId> missing(List<TransactionRow> rows, Remote remote, Cancellation cancellation) {
        NavigableSet<Long> unasked =
                rows.stream().map(ReceiptConfirmation::revisionOf).collect(Collectors.toCollection(TreeSet::new));
        Map<Long, String> log = new HashMap<>();
        while (!unasked.isEmpty()) {
            long newest = unasked.last();
            long oldest = requireNonNull(unasked.ceiling(newest - LOG_PAGE + 1));
            Receipt after = new Receipt("", new Revision(newest + 1), "", "", Instant.EPOCH);
            remote.log(after, (int) (newest - oldest + 1), cancellation)
                    .forEach(line -> log.put(requireNonNull(line.revision()).number(), line.transaction()));
            unasked.tailSet(oldest).clear();
        }
        return rows.stream()
                .filter(row ->
                        !requireNonNull(row.info().receipt()).transaction().equals(log.get(revisionOf(row))))
                .map(TransactionRow::id)
                .collect(Collectors.toSet());
    }

    private static long revisionOf(TransactionRow row) {
        return requireNonNull(requireNonNull(row.info().receipt()).revision()).number();
    }
}
