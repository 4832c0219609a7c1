package dev.satchel.desktop.owner;

import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;

/** What the owner of the journal runs. Any number of commands may run at once, each on its own thread. */
public interface OwnedProgram extends AutoCloseable {
    /**
     * Runs a command. It reports its own failures, and touches nothing of this process's: no standard stream, no
     * environment and no working folder.
     *
     * @param stop completes if the command must end early; its thread is never interrupted
     * @return the exit code, or empty if it ended because of {@code stop}
     */
    OptionalInt run(ProcessInvocation invocation, StandardStreams streams, CompletionStage<StopReason> stop);

    /** Shows the window until it is closed, and returns the exit code. */
    int showWindow(ProcessInvocation invocation, StandardStreams streams);

    void raiseWindow();

    /** Closes the journal. */
    @Override
    void close();
}
