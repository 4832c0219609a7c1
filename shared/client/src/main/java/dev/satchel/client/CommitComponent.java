package dev.satchel.client;

import dev.satchel.scope.Enlistment;
import dev.satchel.scope.Recorder;
import dev.satchel.scope.Vote;
import java.util.function.Function;

/**
 * A component that votes on every commit, whether the window, the command line or a program makes it. Give one to
 * {@link Satchel#register}, or list it as a {@linkplain java.util.ServiceLoader service} of a jar in the home's
 * {@code extensions} folder.
 */
public interface CommitComponent {
    /** What a veto and the timeline call it, such as "job number". Up to 100 characters. */
    String name();

    /**
     * Its part in one attempt to commit, or in a rollback. It is called on the thread that commits. Do the work in
     * {@link Enlistment#prepare}, which is the only place where {@code commit} can be read or changed.
     */
    Enlistment<Step> enlist(PendingCommit commit);

    /** A component that only votes, and is not told the outcome. */
    static CommitComponent of(String name, Function<PendingCommit, Vote> prepare) {
        return new CommitComponent() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Enlistment<Step> enlist(PendingCommit commit) {
                return new Enlistment<>() {
                    @Override
                    public Vote prepare(Recorder<Step> recorder) {
                        return prepare.apply(commit);
                    }
                };
            }
        };
    }
}
