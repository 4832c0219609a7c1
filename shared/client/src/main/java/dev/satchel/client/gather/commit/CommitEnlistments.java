package dev.satchel.client.gather.commit;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import dev.satchel.client.CommitComponent;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Step;
import dev.satchel.client.Workspace;
import dev.satchel.client.deliver.outbox.TransactionStateMachine;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.Enlistment;
import dev.satchel.scope.Recorder;
import dev.satchel.scope.ScopeException;
import dev.satchel.scope.StandingEnlistments;
import dev.satchel.scope.VetoException;
import dev.satchel.scope.Vote;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Enlists every {@link CommitComponent} in a workspace's transactions, and records each veto in the timeline. */
public record CommitEnlistments(
        ComponentRegistry registry,
        AdministratorRules rules,
        SourceCheck sources,
        JournalCommit.Parts parts,
        TransactionStateMachine states) {
    private static final Logger LOG = LoggerFactory.getLogger(CommitEnlistments.class);

    @Inject
    public CommitEnlistments {}

    public StandingEnlistments<Step> of(Workspace workspace) {
        return (id, enlist) -> {
            String openName =
                    parts.transactions().find(id).map(row -> row.info().name()).orElse(null);
            // Satchel's own checks come last, so that they see what the others have added.
            List<CommitComponent> components = new ArrayList<>(registry.all());
            components.addAll(List.of(rules.component(), sources, IrreversibleChanges.WARNING));
            for (CommitComponent component : components) {
                String name = component.getClass().getSimpleName();
                try {
                    name = Ascii.truncate(component.name(), 100, "...");
                    PendingCommit commit = new JournalCommit(id, workspace, openName, name, parts);
                    enlist.accept(name, new Guarded(component.enlist(commit), component instanceof SourceCheck, this));
                } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
                    // A broken component must not keep a transaction from being rolled back.
                    Vote veto = failed(e);
                    enlist.accept(name, new Enlistment<>() {
                        @Override
                        public Vote prepare(Recorder<Step> recorder) {
                            return veto;
                        }
                    });
                }
            }
            enlist.accept("timeline", new Enlistment<>() {
                @Override
                public void refused(Throwable cause) {
                    VetoException.in(cause).ifPresent(veto -> states.vetoed(id, veto));
                }
            });
        };
    }

    private Vote failed(Throwable bug) {
        LOG.error("A commit component failed", bug);
        return Vote.veto("It failed (" + bug + ").", registry.remedyForFailure());
    }

    /**
     * Turns a failure in {@code prepare} into a veto, which names the component.
     *
     * @param passesProblems whether its problems reach the committer as they are, since programs rely on their codes
     */
    private record Guarded(Enlistment<Step> inner, boolean passesProblems, CommitEnlistments owner)
            implements Enlistment<Step> {
        @Override
        public Vote prepare(Recorder<Step> recorder) {
            try {
                return requireNonNull(inner.prepare(recorder), "It gave no vote");
            } catch (SatchelException e) {
                if (passesProblems) {
                    throw e;
                }
                return Vote.veto(e.problem().message());
            } catch (ScopeException e) {
                throw e;
            } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
                return owner.failed(e);
            }
        }

        @Override
        public void refused(Throwable cause) {
            inner.refused(cause);
        }

        @Override
        public void accepted() {
            inner.accepted();
        }

        @Override
        public void committed() {
            inner.committed();
        }

        @Override
        public void rolledBack() {
            inner.rolledBack();
        }

        @Override
        public void inDoubt() {
            inner.inDoubt();
        }
    }
}
