package dev.satchel.scope;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Each thread's stack of scopes, and the savepoint on top of it. */
final class Ambience<C, R> {
    @SuppressWarnings("ThreadLocalUsage") // Two Transactions objects must not see each other's scopes.
    private final ThreadLocal<@Nullable Frame> top = new ThreadLocal<>();

    Optional<Savepoint<C, R>> current() {
        return Optional.ofNullable(top.get()).map(frame -> frame.savepoint);
    }

    Optional<Savepoint<C, R>> currentIn(OpenTransaction<C, R> transaction) {
        return current().filter(savepoint -> savepoint.transaction().equals(transaction));
    }

    /** Makes a savepoint, or none, ambient on this thread until the frame is left. */
    Frame enter(@Nullable Savepoint<C, R> savepoint) {
        Frame frame = new Frame(savepoint, top.get());
        top.set(frame);
        return frame;
    }

    void runIn(@Nullable Savepoint<C, R> savepoint, Runnable task) {
        Frame frame = enter(savepoint);
        try {
            task.run();
        } finally {
            frame.leave();
        }
    }

    final class Frame {
        private final Thread thread = Thread.currentThread();
        private final @Nullable Savepoint<C, R> savepoint;
        private final @Nullable Frame below;

        private Frame(@Nullable Savepoint<C, R> savepoint, @Nullable Frame below) {
            this.savepoint = savepoint;
            this.below = below;
        }

        /** Pops this frame and any that were forgotten above it. Does nothing if it has been popped that way. */
        void leave() {
            if (!thread.equals(Thread.currentThread())) {
                throw new ScopeException("A scope must be closed by the thread that began it.");
            }
            for (Frame frame = top.get(); frame != null; frame = frame.below) {
                if (frame.equals(this)) {
                    top.set(below);
                    return;
                }
            }
        }
    }
}
