package dev.satchel.desktop.window.ui;

import dev.satchel.client.Cancellation;
import dev.satchel.protocol.Problem;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Loads one thing at a time. A new request cancels the one before it, whose outcome is dropped. For the UI thread. */
public final class LatestLoader {
    private final BackgroundTasks background;
    private @Nullable Cancellation running;
    private @Nullable Runnable next;

    LatestLoader(BackgroundTasks background) {
        this.background = background;
    }

    /** A failure is shown in a dialog. */
    public <T> void load(Function<Cancellation, T> work, Consumer<T> then) {
        load(work, then, background::report);
    }

    public <T> void load(Function<Cancellation, T> work, Consumer<T> then, Consumer<Problem> failed) {
        if (running != null) {
            running.cancel();
            next = () -> load(work, then, failed);
            return;
        }
        Cancellation cancellation = new Cancellation();
        running = cancellation;
        background.load(
                () -> {
                    try (Cancellation.Registration atClose = background.cancelAtClose(cancellation)) {
                        return work.apply(cancellation);
                    }
                },
                result -> finish(cancellation, () -> then.accept(result)),
                problem -> finish(cancellation, () -> failed.accept(problem)));
    }

    public void cancel() {
        next = null;
        if (running != null) {
            running.cancel();
        }
    }

    private void finish(Cancellation cancellation, Runnable outcome) {
        Runnable waiting = next;
        running = null;
        next = null;
        if (waiting != null) {
            waiting.run();
        } else if (!cancellation.isCancelled()) {
            outcome.run();
        }
    }
}
