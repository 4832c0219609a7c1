package dev.satchel.desktop.cli.gather;

import dev.satchel.desktop.cli.transfer.OnConflict;
import dev.satchel.desktop.cli.transfer.WaitOption;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code commit} and {@code send} share. */
final class CommitOptions {
    @Option(
            names = {"-m", "--message"},
            paramLabel = "TEXT",
            description = "Says what the commit is.")
    @Nullable
    String message;

    @Option(
            names = "--on-conflict",
            paramLabel = "WHAT",
            description =
                    "For a path that has changed since you saw it: ask (stop for a decision; the default), replace, keep-both or skip.")
    OnConflict onConflict = OnConflict.ASK;

    @Mixin
    WaitOption waiting;
}
