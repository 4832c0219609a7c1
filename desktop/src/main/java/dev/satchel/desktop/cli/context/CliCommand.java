package dev.satchel.desktop.cli.context;

import dev.satchel.desktop.cli.output.ExitCode;

/** A command whose options picocli has filled in. */
public interface CliCommand {
    /** Throws {@link SatchelException} for a failure that the user can be told about. */
    ExitCode run(CommandContext context);
}
