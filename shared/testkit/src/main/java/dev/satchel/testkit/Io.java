package dev.satchel.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Lets fixtures do I/O without making every test and lambda declare it. */
public final class Io {
    private Io() {}

    public interface Call<T> {
        T call() throws IOException, InterruptedException;
    }

    public interface Action {
        void run() throws IOException, InterruptedException;
    }

    public static <T> T get(Call<T> call) {
        try {
            return call.call();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    public static void run(Action action) {
        get(() -> {
            action.run();
            return true;
        });
    }
}
