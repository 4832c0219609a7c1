package dev.satchel.client.facade;

import dev.satchel.client.Home;
import dev.satchel.client.journal.Journal;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** A journal that boots on a thread of its own, while a program reads its arguments and wires its parts. */
public final class EarlyJournal implements AutoCloseable {
    private final Home home;
    private CompletableFuture<Journal> boot;

    public EarlyJournal(Home home) {
        this.home = home;
        this.boot = begin();
    }

    public Home home() {
        return home;
    }

    /** After a failure, the next call tries again. */
    synchronized Journal await() {
        if (boot.isCompletedExceptionally()) {
            boot = begin();
        }
        try {
            return boot.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Waits for the boot, so that the journal is free when this returns. */
    @Override
    public synchronized void close() {
        boot.thenAccept(Journal::close).exceptionally(neverOpened -> null).join();
    }

    private CompletableFuture<Journal> begin() {
        return CompletableFuture.supplyAsync(
                () -> Journal.open(home), task -> new Thread(task, "satchel-boot").start());
    }
}
