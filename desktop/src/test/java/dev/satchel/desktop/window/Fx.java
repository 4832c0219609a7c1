package dev.satchel.desktop.window;

import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import javafx.application.Platform;

/**
 * JavaFX with no display, or with {@code -Dwindow.on-display=true} on a real one. An exception on its thread is kept, so
 * that it can fail the test.
 */
final class Fx {
    private static final Queue<Throwable> FAILURES = new ConcurrentLinkedQueue<>();

    static {
        Map.of("testfx.robot", "glass", "testfx.robot.move_max_count", "1", "java.awt.headless", "true")
                .forEach(System::setProperty);
        if (!Boolean.getBoolean("window.on-display")) {
            Map.of(
                            "glass.platform",
                            "Monocle",
                            "monocle.platform",
                            "Headless",
                            "headless.geometry",
                            "1280x840-32",
                            "prism.order",
                            "sw",
                            "testfx.headless",
                            "true")
                    .forEach(System::setProperty);
        }
        Platform.setImplicitExit(false);
        Platform.startup(() -> Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> FAILURES.add(e)));
    }

    private Fx() {}

    static <T> T get(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, Platform::runLater).join();
    }

    static void run(Runnable work) {
        CompletableFuture.runAsync(work, Platform::runLater).join();
    }

    static boolean hasFailed() {
        return !FAILURES.isEmpty();
    }

    static void assertNothingFailed() {
        Throwable first = FAILURES.peek();
        FAILURES.clear();
        if (first != null) {
            throw new AssertionError("The JavaFX thread threw", first);
        }
    }
}
