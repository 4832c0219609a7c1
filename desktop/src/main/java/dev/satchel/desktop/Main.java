package dev.satchel.desktop;

import dev.satchel.client.Home;
import dev.satchel.desktop.cli.CommandRunner;
import dev.satchel.desktop.cli.Services;
import dev.satchel.desktop.log.Logs;
import dev.satchel.desktop.owner.Dispatcher;
import dev.satchel.desktop.owner.Glance;
import dev.satchel.desktop.owner.Invocation;
import dev.satchel.desktop.owner.Request;
import dev.satchel.desktop.owner.Stop;
import dev.satchel.desktop.owner.Streams;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Starts Satchel: the window if there are no arguments, else a command. */
public final class Main {
    /** Ending abruptly loses nothing, so a signal waits only briefly for a tidy end. A server is left time to drain. */
    private static final Duration COMMAND_PATIENCE = Duration.ofSeconds(5);

    private static final Duration SERVER_PATIENCE = Duration.ofSeconds(60);

    private final Streams streams;
    private final CountDownLatch ended = new CountDownLatch(1);

    Main(Streams streams) {
        this.streams = streams;
        // Guice would otherwise generate classes and walk the stack for each binding, at every start.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
    }

    public static void main(String[] arguments) {
        Streams streams =
                new Streams(new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err));
        System.exit(new Main(streams).run(Invocation.ofThisProcess(List.of(arguments))));
    }

    int run(Invocation invocation) {
        try {
            Glance glance = Glance.at(invocation.arguments());
            return glance.needsJournal() ? dispatch(invocation, glance) : runHere(invocation);
        } catch (RuntimeException e) {
            return CommandRunner.report(e, invocation, streams);
        } finally {
            ended.countDown();
        }
    }

    private int dispatch(Invocation invocation, Glance glance) {
        if (glance.wantsWindow()) {
            Display.require(invocation);
        }
        Home home = UsualFolders.homeFor(glance.home(), invocation);
        Dispatcher dispatcher = new Dispatcher(home.folder(), () -> new OpenHome(home), streams);
        onSignal(dispatcher::cancel, COMMAND_PATIENCE);
        return dispatcher.run(new Request(invocation, glance.wantsWindow()));
    }

    private int runHere(Invocation invocation) {
        Logs.toStandardError();
        CompletableFuture<Stop> stop = new CompletableFuture<>();
        onSignal(() -> stop.complete(Stop.CANCELLED), SERVER_PATIENCE);
        return new CommandRunner(Services.NONE).run(invocation, streams, stop).orElse(Dispatcher.CANCELLED);
    }

    private void onSignal(Runnable cancel, Duration patience) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                if (ended.getCount() > 0) {
                    cancel.run();
                    boolean unused = ended.await(patience.toMillis(), TimeUnit.MILLISECONDS);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
    }
}
