package org.example.jobs;

import static java.util.stream.Collectors.toMap;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.Item;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Step;
import dev.satchel.panel.Panel;
import dev.satchel.panel.PanelContext;
import dev.satchel.protocol.Metadata;
import dev.satchel.scope.Enlistment;
import dev.satchel.scope.Recorder;
import dev.satchel.scope.Vote;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;

/** A field whose job number labels every file of the commit. If it is empty, {@link JobNumberRule} vetoes. */
public final class JobNumberPanel implements Panel {
    /** A commit runs off the JavaFX thread, and so cannot read the field itself. */
    private volatile String number = "";

    @Override
    public Node create(PanelContext context) {
        TextField field = new TextField();
        field.setId("job-number");
        field.setPromptText("Job number");
        field.setAccessibleText("Job number");
        field.textProperty().addListener((property, before, now) -> number = now.strip());
        Label outcome = new Label();
        outcome.managedProperty().bind(outcome.textProperty().isNotEmpty());

        context.enlist(new CommitComponent() {
            @Override
            public String name() {
                return JobNumberRule.NAME;
            }

            @Override
            public Enlistment<Step> enlist(PendingCommit commit) {
                return new Labelling(commit, number, field, outcome);
            }
        });
        return new VBox(4, field, outcome);
    }

    private record Labelling(PendingCommit commit, String job, TextField field, Label outcome) implements Enlistment<Step> {
        @Override
        public Vote prepare(Recorder<Step> recorder) {
            if (!job.isEmpty()) {
                Metadata label = Metadata.of(JobNumberRule.LABEL, job);
                commit.changes().setMetadata(commit.files().stream().collect(toMap(Item::path, file -> label)));
            }
            return Vote.ready();
        }

        /** A number that stayed in the field would label the next commit too. */
        @Override
        public void accepted() {
            Platform.runLater(() -> {
                if (field.getText().strip().equals(job)) {
                    field.clear();
                }
            });
        }

        @Override
        public void committed() {
            Platform.runLater(() -> outcome.setText(job.isEmpty() ? "" : "Job " + job + " has been delivered."));
        }
    }
}
