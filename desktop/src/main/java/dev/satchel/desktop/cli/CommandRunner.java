package dev.satchel.desktop.cli;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Cancellation;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.context.CommandFailure;
import dev.satchel.desktop.cli.context.CommonOptions;
import dev.satchel.desktop.cli.context.HomeServices;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.owner.ProcessInvocation;
import dev.satchel.desktop.owner.StandardStreams;
import dev.satchel.desktop.owner.StopReason;
import dev.satchel.protocol.ProblemCode;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** Parses and runs one command, and turns whatever goes wrong into a sentence and an exit code. */
public final class CommandRunner {
    private final HomeServices services;

    public CommandRunner(HomeServices services) {
        this.services = services;
    }

    /** As {@link OwnedProgram#run}. */
    public OptionalInt run(ProcessInvocation invocation, StandardStreams streams, CompletionStage<StopReason> stop) {
        Cancellation cancellation = new Cancellation();
        CompletableFuture<StopReason> stopped = stop.toCompletableFuture();
        stop.thenRun(cancellation::cancel);
        CommonOptions options = new CommonOptions();
        CommandOutput output = new CommandOutput(streams, invocation.terminal(), () -> options.json);
        CommandContext context = new CommandContext(invocation, options, output, cancellation, services);
        try (context) {
            ExitCode exit = parseAndRun(invocation.arguments(), options, context);
            output.finish();
            return OptionalInt.of(exit.code());
        } catch (RuntimeException | VirtualMachineError | LinkageError e) {
            // Errors too: a forwarded command that ended with no exit code would be sent again, for ever.
            CommandFailure failure = CommandFailure.of(e);
            if (stopped.isDone() && failure.problem().code() == ProblemCode.CANCELLED) {
                if (stopped.join() == StopReason.CANCELLED) {
                    output.note("Stopped. Nothing that was gathered or queued is lost: see 'satchel status'.");
                }
                return OptionalInt.empty();
            }
            // Parsing may have failed before it reached --json.
            options.json |= !context.isRunning() && invocation.arguments().contains("--json");
            output.fail(failure.problem());
            return OptionalInt.of(failure.exit().code());
        }
    }

    /** Prints a failure that came before or outside any command, and returns the exit code. */
    public static int report(Throwable thrown, ProcessInvocation invocation, StandardStreams streams) {
        CommandFailure failure = CommandFailure.of(thrown);
        new CommandOutput(
                        streams,
                        invocation.terminal(),
                        () -> invocation.arguments().contains("--json"))
                .fail(failure.problem());
        return failure.exit().code();
    }

    private static ExitCode parseAndRun(List<String> arguments, CommonOptions options, CommandContext context) {
        CommandLine parser = CommandParser.parserFor(arguments, options);
        ParseResult parsed = CommandParser.parse(parser, arguments);
        List<CommandLine> chain = parsed.asCommandLineList();
        CommandLine command = chain.get(chain.size() - 1);
        if (options.version) {
            String version =
                    requireNonNullElse(CommandRunner.class.getPackage().getImplementationVersion(), "(unpackaged)");
            context.output().result("version", version).line("Satchel " + version);
            return ExitCode.DONE;
        }
        if (options.help) {
            context.output().document("help", command.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return ExitCode.DONE;
        }
        if (command.getCommand() instanceof CliCommand cliCommand) {
            context.begin(command);
            return cliCommand.run(context);
        }
        throw new CommandLine.ParameterException(
                command,
                "Give a command: " + String.join(", ", command.getSubcommands().keySet()));
    }
}
