package dev.satchel.scope;

/** Keeps the first failure in front when cleaning up after it fails too. */
final class Cleanup {
    private Cleanup() {}

    static void after(Throwable failure, Runnable cleanup) {
        try {
            cleanup.run();
        } catch (RuntimeException e) {
            suppress(failure, e);
        }
    }

    static void suppress(Throwable first, Throwable second) {
        if (!first.equals(second)) {
            first.addSuppressed(second);
        }
    }
}
