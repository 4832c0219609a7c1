package dev.satchel.desktop.cli.transfer;

import dev.satchel.client.Outbox;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.desktop.cli.report.CustodyNotes;
import dev.satchel.desktop.cli.report.OutcomeReport;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "sync", description = "Sends all that is queued, and finishes downloads.")
public final class SyncCommand implements CliCommand {
    @Option(names = "--wait", description = "Keeps trying for as long as a remote is out of reach.")
    boolean wait;

    @Override
    public ExitCode run(CommandContext context) {
        List<TransactionInfo> pending = context.inspector().unfinished().stream()
                .filter(transaction -> transaction.state() != TransactionState.OPEN)
                .toList();
        signIn(pending, context);
        DeliveryRunner runner = new DeliveryRunner(context);
        List<TransactionInfo> tried = tryEach(pending, runner, context);
        if (wait) {
            tried.replaceAll(
                    each -> each.state().isUnderWay() ? runner.deliver(each.id(), Outbox.Patience.ENDLESS) : each);
        }
        tried.addAll(lostCommits(tried, context));
        OutcomeReport report = new OutcomeReport(context);
        ExitCode exit = tried.stream().map(report::tell).reduce(ExitCode.DONE, ExitCode::worse);
        // Skips those that have a copy: saying again that the originals may go would mean reading all of it again.
        tried.replaceAll(
                each -> each.privateCopy() == TransactionInfo.PrivateCopy.KEPT ? each : runner.keepPrivateCopy(each));
        if (tried.stream().noneMatch(each -> each.state().isUnderWay())) {
            context.outbox().tidy(context.cancellation());
        }
        context.output().transactions(tried);
        CustodyNotes.strayCopies(context);
        if (tried.isEmpty()) {
            context.output().line("Nothing is queued.");
        }
        return exit;
    }

    /** Asks the chosen remote and those that were just tried, unless they are out of reach. */
    private static List<TransactionInfo> lostCommits(List<TransactionInfo> tried, CommandContext context) {
        Set<RemoteAddress> remotes = new LinkedHashSet<>(List.of(context.remote()));
        tried.forEach(each -> remotes.add(each.remote()));
        tried.stream().filter(each -> each.state().isUnderWay()).forEach(each -> remotes.remove(each.remote()));
        return remotes.stream()
                .flatMap(remote -> CustodyNotes.lostCommits(remote, context).stream())
                .toList();
    }

    /** A token is meant for one remote: the chosen one or, if that is the embedded server, the only other. */
    private static void signIn(List<TransactionInfo> pending, CommandContext context) {
        RemoteAddress chosen = context.remote();
        List<RemoteAddress> remotes = pending.stream()
                .map(TransactionInfo::remote)
                .filter(remote -> !remote.isEmbedded())
                .distinct()
                .toList();
        context.signIn(chosen, true);
        remotes.forEach(remote -> context.signIn(remote, chosen.isEmbedded() && remotes.size() == 1));
    }

    /** A remote that is out of reach is waited for once, however much is queued for it. */
    private static List<TransactionInfo> tryEach(
            List<TransactionInfo> pending, DeliveryRunner runner, CommandContext context) {
        Set<RemoteAddress> offline = new HashSet<>();
        List<TransactionInfo> tried = new ArrayList<>();
        for (TransactionInfo transaction : pending) {
            TransactionInfo now = offline.contains(transaction.remote())
                    ? context.inspector().get(transaction.id())
                    : runner.deliver(transaction.id(), Outbox.Patience.BRIEF);
            Problem problem = now.problem();
            if (now.state().isUnderWay() && problem != null && problem.code() == ProblemCode.UNREACHABLE) {
                offline.add(now.remote());
            }
            tried.add(now);
        }
        return tried;
    }
}
