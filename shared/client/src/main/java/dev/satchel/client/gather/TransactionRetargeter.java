package dev.satchel.client.gather;

import com.google.common.base.Ascii;
import dev.satchel.client.Ability;
import dev.satchel.client.Event;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Guarantee;
import dev.satchel.client.LocalContent;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.client.deliver.outbox.RollbackRunner;
import dev.satchel.client.deliver.outbox.TransactionStateMachine;
import dev.satchel.client.deliver.upload.PendingVersion;
import dev.satchel.client.deliver.upload.UploadPlans;
import dev.satchel.client.gather.browse.DraftCache;
import dev.satchel.client.gather.commit.QueuePlacement;
import dev.satchel.client.journal.BlockSection;
import dev.satchel.client.journal.BlockTable;
import dev.satchel.client.journal.Journal;
import dev.satchel.client.journal.RemoteCaches;
import dev.satchel.client.journal.RemoteExposure;
import dev.satchel.client.journal.ServerIdentities;
import dev.satchel.client.journal.TransactionRow;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.Scope;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives unfinished transactions another remote, or the same one at a corrected address. */
public record TransactionRetargeter(
        Journal journal,
        TransactionTable transactions,
        BlockTable blocks,
        RemoteCaches caches,
        ServerIdentities identities,
        UploadPlans plans,
        DraftCache drafts,
        QueuePlacement placement,
        WorkspaceRegistry workspaces,
        RollbackRunner rollbacks,
        TransactionStateMachine states,
        Remotes remotes,
        ClientEvents events) {

    @Inject
    public TransactionRetargeter {}

    public void retarget(TransactionId id, RemoteAddress to) {
        TransactionRow row = transactions.get(id);
        if (row.info().kind() != TransactionInfo.Kind.UPLOAD || row.state().isFinished()) {
            throw ProblemCode.WRONG_STATE.exception(
                    "Only an upload that has not been delivered can be given another remote, and this is %s.",
                    row.info().kind() == TransactionInfo.Kind.UPLOAD
                            ? row.state().text()
                            : "a download");
        }
        if (row.info().remote().equals(to)) {
            return;
        }
        requireAbilities(row, to, false);
        if (row.state() == TransactionState.OPEN) {
            moveOpen(row, to);
            return;
        }
        rollbacks.leaveRemote(id, () -> {
            Map<Boolean, List<GatheredChange>> byOrigin = plans.of(id).stream()
                    .collect(Collectors.partitioningBy(
                            gathered -> gathered.component().equals(UploadPlans.BY_DECISION)));
            List<GatheredChange> plan = byOrigin.getOrDefault(false, List.of()).stream()
                    .map(gathered -> withoutOldVersion(gathered, to))
                    .toList();
            blocks.append(
                    id,
                    BlockSection.REMARKS,
                    byOrigin.getOrDefault(true, List.of()).stream()
                            .map(dropped -> "The delete of '%s' was left out, as it was decided for %s."
                                    .formatted(
                                            dropped.change().path(), row.info().remote()))
                            .toList());
            startAfresh(id);
            transactions.setOnConflict(id, null);
            transactions.unsupersede(id);
            plans.replace(id, plan);
            moveQueued(id, to);
            placement.placeAgain(id, to, plan);
        });
    }

    public List<TransactionId> correctAddress(String name, RemoteAddress to) {
        RemoteAddress from = remotes.list().stream()
                .filter(named -> named.name().equals(name))
                .map(Remotes.Named::address)
                .findFirst()
                .orElse(to);
        Guarantee guarantee = workspaces.of(to).guarantee();
        if (from.equals(to) || from.isEmbedded() || to.isEmbedded()) {
            // There is nothing to take along, or the name or the address is refused.
            remotes.setAddress(name, to);
            return List.of();
        }
        List<TransactionRow> rows = transactions.unfinished().stream()
                .filter(row ->
                        row.info().remote().equals(from) && row.info().kind() != TransactionInfo.Kind.WEB_DOWNLOAD)
                .filter(row -> row.state() != TransactionState.OPEN || row.detached())
                .toList();
        rows.forEach(row -> requireAbilities(row, to, true));
        // Only an upload between Satchel servers can resume: if the new address is another server, that will say what
        // it lacks.
        boolean goesOn = guarantee == Guarantee.ATOMIC && workspaces.of(from).guarantee() == Guarantee.ATOMIC;
        caches.rename(from, to);
        identities.setFormerAddress(to, from);
        for (TransactionRow row : rows) {
            if (row.state() == TransactionState.OPEN) {
                moveOpen(row, to);
            } else {
                rollbacks.whileStopped(row.id(), () -> follow(transactions.get(row.id()), to, goesOn));
            }
        }
        remotes.setAddress(name, to);
        return rows.stream().map(TransactionRow::id).toList();
    }

    private void follow(TransactionRow row, RemoteAddress to, boolean goesOn) {
        if (row.state().isFinished()) {
            return;
        }
        if (row.info().kind() == TransactionInfo.Kind.UPLOAD && !goesOn) {
            if (row.exposure() == RemoteExposure.ASKED) {
                blocks.append(
                        row.id(),
                        BlockSection.REMARKS,
                        List.of(RollbackRunner.mayHaveArrived(row.info().remote())));
            }
            startAfresh(row.id());
        }
        moveQueued(row.id(), to);
    }

    private void startAfresh(TransactionId id) {
        blocks.notes(id).removeAll("");
        Stream.of(BlockSection.CONFLICTS, BlockSection.SHOWN, BlockSection.UNCHANGED)
                .forEach(section -> blocks.clear(id, section));
        transactions.setExposure(id, RemoteExposure.NONE);
        transactions.setBytesSent(id, 0);
        transactions.nextEdition(id);
    }

    private void moveQueued(TransactionId id, RemoteAddress to) {
        transactions.setRemote(id, to);
        states.note(id, "given another address");
        TransactionInfo info = transactions.get(id).info();
        boolean waitsForTheUser = info.state() == TransactionState.PAUSED
                || (info.problem() != null && info.problem().code() == ProblemCode.DEPENDENCY_DROPPED);
        if (!waitsForTheUser) {
            states.requeue(id, "tried at the new address", null);
        }
    }

    private void moveOpen(TransactionRow row, RemoteAddress to) {
        if (!row.detached()) {
            throw ProblemCode.WRONG_STATE.exception(
                    "The transaction is still being gathered by a command. Stop that command instead.");
        }
        RemoteAddress from = row.info().remote();
        Workspace target = workspaces.of(to);
        // An active scope keeps it from being committed to the old remote meanwhile.
        try (Scope<Receipt> guard = workspaces.of(from).transactions().resume(row.id(), "Change the remote")) {
            journal.write(() -> {
                String name = row.info().name();
                if (name != null) {
                    transactions.setName(row.id(), freeName(name, row.id(), target));
                }
                transactions.setRemote(row.id(), to);
                transactions.setOnConflict(row.id(), null);
                states.note(row.id(), "given another address");
            });
        }
        events.publish(new Event.Gathered(to, row.id()));
    }

    /** A name that is free at the target. If an unused open transaction has the name there, the two swap remotes. */
    private String freeName(String name, TransactionId id, Workspace target) {
        Optional<TransactionRow> rival = target.findOpen(name).map(transactions::get);
        if (rival.isEmpty()) {
            return name;
        }
        if (drafts.isUnused(rival.get())) {
            transactions.setRemote(rival.get().id(), transactions.get(id).info().remote());
            return name;
        }
        return "moved-" + Ascii.truncate(id.text(), 8, "");
    }

    /** Clears the version that a put expects, since a version from the old remote means nothing on the new one. */
    private GatheredChange withoutOldVersion(GatheredChange gathered, RemoteAddress to) {
        Change<LocalContent> change = gathered.change();
        boolean madeThere = PendingVersion.in(change.expected())
                .flatMap(pending -> transactions.find(pending.transaction()))
                .filter(earlier ->
                        !earlier.state().isFinished() || earlier.info().remote().equals(to))
                .isPresent();
        return change.kind() == Change.Kind.PUT && !madeThere
                ? new GatheredChange(change.with(change.path(), null), gathered.component())
                : gathered;
    }

    private void requireAbilities(TransactionRow row, RemoteAddress to, boolean sameHistory) {
        Set<Ability> abilities = workspaces.of(to).abilities();
        if (row.info().kind() != TransactionInfo.Kind.UPLOAD) {
            return;
        }
        for (GatheredChange gathered :
                row.state() == TransactionState.OPEN ? drafts.ofOpen(row.id()).changes() : plans.of(row.id())) {
            Change<LocalContent> change = gathered.change();
            boolean possible = switch (change.kind()) {
                case PUT -> true;
                case APPEND -> abilities.contains(Ability.APPEND);
                case MAKE_FOLDER, MOVE, DELETE -> abilities.contains(Ability.ARRANGE);
                case SET_METADATA -> abilities.contains(Ability.RELABEL);
                case RESTORE -> sameHistory && abilities.contains(Ability.REVISIONS);
            };
            if (!possible) {
                throw ProblemCode.UNSUPPORTED.exception(
                        "%s cannot take the change to '%s' of transaction %s. Take the commit back, and take that change out.",
                        to, change.path(), row.id());
            }
        }
    }
}
