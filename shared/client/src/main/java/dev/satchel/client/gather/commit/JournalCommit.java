package dev.satchel.client.gather.commit;

import dev.satchel.client.Changes;
import dev.satchel.client.Event;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Item;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Step;
import dev.satchel.client.Workspace;
import dev.satchel.client.deliver.outbox.TransactionStateMachine;
import dev.satchel.client.gather.browse.DraftCache;
import dev.satchel.client.gather.browse.PendingTrees;
import dev.satchel.client.gather.fold.KnownTree;
import dev.satchel.client.journal.TransactionTable;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.scope.Transaction;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An open transaction of the journal, as one component sees it at the commit. */
record JournalCommit(
        TransactionId id, Workspace workspace, @Nullable String openName, String component, Parts parts)
        implements PendingCommit {
    record Parts(
            TransactionTable transactions,
            DraftCache drafts,
            PendingTrees trees,
            TransactionStateMachine states,
            ClientEvents events) {
        @Inject
        Parts {}
    }

    @Override
    public Optional<String> name() {
        return Optional.ofNullable(openName);
    }

    @Override
    public String message() {
        return preparing().description();
    }

    @Override
    public void setMessage(String message) {
        preparing().describe(message);
    }

    @Override
    public List<GatheredChange> gathered() {
        Transaction<Step> unused = preparing();
        return parts.drafts.ofOpen(id).changes();
    }

    @Override
    public List<Item> files() {
        List<GatheredChange> changes = gathered();
        KnownTree tree = parts.trees.of(workspace.address(), id);
        return changes.stream()
                .map(GatheredChange::change)
                .filter(change -> switch (change.kind()) {
                    case PUT, APPEND, SET_METADATA -> true;
                    // A restored file gets the labels of its old version, which only the server knows.
                    case RESTORE, MAKE_FOLDER, MOVE, DELETE -> false;
                })
                .flatMap(change -> tree.at(change.path()).stream())
                .map(KnownTree.Seen::item)
                .filter(item -> !item.isFolder())
                .toList();
    }

    @Override
    public Changes changes() {
        Transaction<Step> unused = preparing();
        return workspace.changes(component);
    }

    @Override
    public void warn(String sentence) {
        // The sentence may name files, and a support bundle does not mask causes.
        parts.states.note(id, "warned by " + component);
        parts.events.publish(new Event.Warned(id, component, sentence));
    }

    private Transaction<Step> preparing() {
        return workspace
                .transactions()
                .current()
                .filter(ambient -> ambient.id().equals(id))
                .orElseThrow(() -> new IllegalStateException("A commit can be used only while it is being prepared."));
    }
}
