package dev.satchel.desktop;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.satchel.client.Home;
import dev.satchel.desktop.cli.CommandRunner;
import dev.satchel.desktop.cli.context.HomeServices;
import dev.satchel.desktop.log.LogSetup;
import dev.satchel.desktop.owner.ForwardingArguments;
import dev.satchel.desktop.owner.OwnerRequest;
import dev.satchel.desktop.owner.ProcessInvocation;
import dev.satchel.desktop.owner.RequestDispatcher;
import dev.satchel.desktop.owner.StandardStreams;
import dev.satchel.desktop.owner.StopReason;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/** Starts Satchel: the window if there are no arguments, else a command. */
public final class Main {
    /** How long a signal waits for a clean end. A killed command loses nothing; a server needs time to drain. */
    private static final Duration COMMAND_PATIENCE = Duration.ofSeconds(5);

    private static final Duration SERVER_PATIENCE = Duration.ofSeconds(60);

    private final StandardStreams streams;
    private final CountDownLatch ended = new CountDownLatch(1);

    Main(StandardStreams streams) {
        this.streams = streams;
        // Guice would otherwise generate classes and walk the stack for each binding, at every start.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
    }

    public static void main(String[] arguments) {
        StandardStreams streams =
                new StandardStreams(new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err));
        System.exit(new Main(streams).run(ProcessInvocation.ofThisProcess(List.of(arguments))));
    }

    int run(ProcessInvocation invocation) {
        try {
            ForwardingArguments forwarding = ForwardingArguments.of(invocation.arguments());
            return forwarding.needsJournal() ? dispatch(invocation, forwarding) : runHere(invocation);
        } catch (RuntimeException e) {
            return CommandRunner.report(e, invocation, streams);
        } finally {
            ended.countDown();
        }
    }

    private int dispatch(ProcessInvocation invocation, ForwardingArguments forwarding) {
        if (forwarding.wantsWindow()) {
            DisplayCheck.require(invocation);
        }
        Home home = UsualFolders.homeFor(forwarding.home(), invocation);
        RequestDispatcher dispatcher = new RequestDispatcher(home.folder(), () -> new OpenHome(home), streams);
        onSignal(dispatcher::cancel, COMMAND_PATIENCE);
        return dispatcher.run(new OwnerRequest(invocation, forwarding.wantsWindow()));
    }

    private int runHere(ProcessInvocation invocation) {
        LogSetup.toStandardError();
        CompletableFuture<StopReason> stop = new CompletableFuture<>();
        onSignal(() -> stop.complete(StopReason.CANCELLED), SERVER_PATIENCE);
        return new CommandRunner(HomeServices.NONE)
                .run(invocation, streams, stop)
                .orElse(RequestDispatcher.CANCELLED);
    }

    private void onSignal(Runnable cancel, Duration patience) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (ended.getCount() > 0) {
                cancel.run();
                boolean unused = Uninterruptibles.awaitUninterruptibly(ended, patience);
            }
        }));
    }
}
