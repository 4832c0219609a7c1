package dev.satchel.desktop.cli.gather;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.Event;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.transfer.OnConflict;
import dev.satchel.desktop.cli.transfer.WaitOption;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.Vote;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code commit} and {@code send} share. */
final class CommitOptions {
    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            description = "The message that describes the commit in the history.")
    @Nullable
    String message;

    @Option(
            names = "--on-conflict",
            paramLabel = "WHAT",
            description =
                    "For a path that has changed since you saw it: ask (stop for a decision; the default), replace, keep-both or skip.")
    OnConflict onConflict = OnConflict.ASK;

    @Mixin
    WaitOption waitOption;

    /** Runs {@code committing}, with the message enlisted in the commit and any warnings printed. */
    void commit(TransactionId id, CommandContext context, Runnable committing) {
        String typed = message;
        CommitComponent describing = CommitComponent.of(CommandGesture.COMPONENT, commit -> {
            if (typed != null && commit.id().equals(id)) {
                commit.setMessage(typed);
            }
            return Vote.ready();
        });
        Satchel satchel = context.satchel();
        try (Satchel.Subscription enlisted = satchel.register(describing);
                Satchel.Subscription warnings = satchel.subscribe(event -> {
                    if (event instanceof Event.Warned warned && warned.id().equals(id)) {
                        context.output().note("Note: " + warned.sentence());
                    }
                })) {
            committing.run();
        }
    }
}
