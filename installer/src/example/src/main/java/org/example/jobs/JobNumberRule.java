package org.example.jobs;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Step;
import dev.satchel.scope.Enlistment;
import dev.satchel.scope.Recorder;
import dev.satchel.scope.Vote;

/** Vetoes any commit, from the window or the command line, that has a file with no job number. */
public final class JobNumberRule implements CommitComponent {
    static final String NAME = "job number";
    static final String LABEL = "job";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Enlistment<Step> enlist(PendingCommit commit) {
        return new Enlistment<>() {
            @Override
            public Vote prepare(Recorder<Step> recorder) {
                return commit.files().stream()
                        .filter(file -> !file.metadata().values().containsKey(LABEL))
                        .findFirst()
                        .map(file -> Vote.veto(
                                "'" + file.path() + "' has no job number.",
                                "Type one above the Commit button, or add the files with --meta job=NUMBER."))
                        .orElse(Vote.ready());
            }
        };
    }
}
