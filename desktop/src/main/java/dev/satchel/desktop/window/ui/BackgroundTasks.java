package dev.satchel.desktop.window.ui;

import dev.satchel.client.Cancellation;
import dev.satchel.client.DisplacementException;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.ScopeException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does I/O away from the {@link UiThread}, and brings the outcome back to it. It never interrupts its threads, as they
 * may be in the journal.
 */
@Singleton
public final class BackgroundTasks implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BackgroundTasks.class);
    private static final long CLOSING_SECONDS = 10;

    private final ExecutorService pool = Executors.newCachedThreadPool(BackgroundTasks::daemon);
    private final ExecutorService serial = Executors.newSingleThreadExecutor(BackgroundTasks::daemon);
    private final Cancellation closing = new Cancellation();
    private final UiThread ui;
    private final Dialogs dialogs;

    @Inject
    BackgroundTasks(UiThread ui, Dialogs dialogs) {
        this.ui = ui;
        this.dialogs = dialogs;
    }

    /** Runs {@code work}; a failure is shown in a dialog. */
    public void run(Runnable work) {
        run(work, () -> {});
    }

    public void run(Runnable work, Runnable then) {
        load(returningTrue(work), done -> then.run());
    }

    /** Gives the result of {@code work} to {@code then}; a failure is shown in a dialog. */
    public <T> void load(Supplier<T> work, Consumer<T> then) {
        load(work, then, this::report);
    }

    public <T> void load(Supplier<T> work, Consumer<T> then, Consumer<Problem> failed) {
        submit(pool, work, then, failed);
    }

    /** Like {@link #load}, but after all the work that was given to this method before. */
    public <T> void inOrder(Supplier<T> work, Consumer<T> then, Consumer<Problem> failed) {
        submit(serial, work, then, failed);
    }

    public <T> void inOrder(Supplier<T> work, Consumer<T> then) {
        inOrder(work, then, this::report);
    }

    /** Runs {@code work} in order, and then {@code then} on the UI thread if it succeeded. */
    public void runInOrder(Runnable work, Runnable then) {
        inOrder(returningTrue(work), done -> then.run());
    }

    /** Like {@link #load}, under a dialog called {@code title} from which the user can stop it. */
    public <T> void loadStoppably(String title, Function<Cancellation, T> work, Consumer<T> then) {
        Cancellation cancellation = new Cancellation();
        Runnable uncover = dialogs.busy(title, cancellation::cancel);
        load(
                () -> {
                    try (Cancellation.Registration atClose = cancelAtClose(cancellation)) {
                        return work.apply(cancellation);
                    }
                },
                result -> {
                    uncover.run();
                    then.accept(result);
                },
                problem -> {
                    uncover.run();
                    report(problem);
                });
    }

    /** A loader for something of which only the newest request matters. */
    public LatestLoader latest() {
        return new LatestLoader(this);
    }

    /** Runs {@code task} on the UI thread once {@code delay} has passed. */
    public void after(Duration delay, Runnable task) {
        CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS, this::onUiThread)
                .execute(task);
    }

    /** Runs {@code task} on the UI thread, unless the window has closed by then. */
    public void onUiThread(Runnable task) {
        if (!closing.isCancelled()) {
            ui.execute(() -> {
                if (!closing.isCancelled()) {
                    task.run();
                }
            });
        }
    }

    /** Cancels {@code cancellation} when the window closes, until the registration is closed. */
    public Cancellation.Registration cancelAtClose(Cancellation cancellation) {
        return closing.onCancel(cancellation::cancel);
    }

    /** Shows a problem, unless it only says that the user stopped the work. */
    public void report(Problem problem) {
        if (problem.code() != ProblemCode.CANCELLED) {
            dialogs.problem(problem);
        }
    }

    /** Cancels what can be cancelled, and waits a while for the rest. */
    @Override
    public void close() {
        closing.cancel();
        serial.shutdown();
        pool.shutdown();
        try {
            if (!serial.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS)
                    || !pool.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS)) {
                LOG.warn("The window closed with work still running");
            }
        } catch (InterruptedException e) {
            LOG.warn("The window did not wait for its work", e);
        }
    }

    private <T> void submit(Executor executor, Supplier<T> work, Consumer<T> then, Consumer<Problem> failed) {
        try {
            executor.execute(() -> {
                try {
                    T result = work.get();
                    onUiThread(() -> then.accept(result));
                } catch (RuntimeException | OutOfMemoryError e) {
                    Problem problem = problemOf(e);
                    onUiThread(() -> failed.accept(problem));
                }
            });
        } catch (RejectedExecutionException e) {
            LOG.debug("Work came after the window had closed", e);
        }
    }

    private static Problem problemOf(Throwable failure) {
        if (failure instanceof DisplacementException displaced) {
            return new Problem(
                    ProblemCode.CONFLICT,
                    Texts.get(
                            "displace.refused", PlainText.of(displaced.problem().message())));
        }
        if (failure instanceof SatchelException known) {
            return known.problem();
        }
        if (failure instanceof ScopeException refusal) {
            return new Problem(ProblemCode.WRONG_STATE, String.valueOf(refusal.getMessage()));
        }
        LOG.error("Work for the window failed", failure);
        return new Problem(ProblemCode.INTERNAL, Texts.get("problem.unexpected", failure.toString()));
    }

    private static Supplier<Boolean> returningTrue(Runnable work) {
        return () -> {
            work.run();
            return true;
        };
    }

    @SuppressWarnings("ThreadPriorityCheck") // It would inherit the JavaFX thread's.
    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "window-work");
        thread.setDaemon(true);
        thread.setPriority(Thread.NORM_PRIORITY);
        return thread;
    }
}
