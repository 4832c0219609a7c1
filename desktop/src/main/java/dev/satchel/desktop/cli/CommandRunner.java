package dev.satchel.desktop.cli;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Cancellation;
import dev.satchel.desktop.owner.Invocation;
import dev.satchel.desktop.owner.Stop;
import dev.satchel.desktop.owner.Streams;
import dev.satchel.protocol.ProblemCode;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import picocli.CommandLine;
import picocli.CommandLine.ParseResult;

/** Parses and runs one command, and turns whatever goes wrong into a sentence and an exit code. */
public final class CommandRunner {
    private final Services services;

    public CommandRunner(Services services) {
        this.services = services;
    }

    /** As {@link Program#run}. */
    public OptionalInt run(Invocation invocation, Streams streams, CompletionStage<Stop> stop) {
        Cancellation cancellation = new Cancellation();
        CompletableFuture<Stop> stopped = stop.toCompletableFuture();
        stop.thenRun(cancellation::cancel);
        CommonOptions options = new CommonOptions();
        Output output = new Output(streams, invocation.terminal(), () -> options.json);
        Context context = new Context(invocation, options, output, cancellation, services);
        try (context) {
            Exit exit = parseAndRun(invocation.arguments(), options, context);
            output.finish();
            return OptionalInt.of(exit.code());
        } catch (RuntimeException | VirtualMachineError | LinkageError e) {
            // Errors too: a forwarded command that ended with no exit code would be sent again, for ever.
            Failure failure = Failure.of(e);
            if (stopped.isDone() && failure.problem().code() == ProblemCode.CANCELLED) {
                if (stopped.join() == Stop.CANCELLED) {
                    output.note("Stopped. Nothing that was gathered or committed is lost: see 'satchel status'.");
                }
                return OptionalInt.empty();
            }
            // Parsing may have stopped short of the option.
            options.json |= !context.isRunning() && invocation.arguments().contains("--json");
            output.fail(failure.problem());
            return OptionalInt.of(failure.exit().code());
        }
    }

    /** Tells of a failure that came before or outside any command, and returns the exit code. */
    public static int report(Throwable thrown, Invocation invocation, Streams streams) {
        Failure failure = Failure.of(thrown);
        new Output(streams, invocation.terminal(), () -> invocation.arguments().contains("--json"))
                .fail(failure.problem());
        return failure.exit().code();
    }

    private static Exit parseAndRun(List<String> arguments, CommonOptions options, Context context) {
        CommandLine parser = Commands.parserFor(arguments, options);
        ParseResult parsed = Commands.parse(parser, arguments);
        List<CommandLine> chain = parsed.asCommandLineList();
        CommandLine command = chain.get(chain.size() - 1);
        if (options.version) {
            String version =
                    requireNonNullElse(CommandRunner.class.getPackage().getImplementationVersion(), "(unpackaged)");
            context.output().result("version", version).line("Satchel " + version);
            return Exit.DONE;
        }
        if (options.help) {
            context.output().document("help", command.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return Exit.DONE;
        }
        if (command.getCommand() instanceof Action action) {
            context.begin(command);
            return action.run(context);
        }
        throw new CommandLine.ParameterException(
                command,
                "Give a command: " + String.join(", ", command.getSubcommands().keySet()));
    }
}
