package dev.satchel.client.deliver.outbox;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Event;
import dev.satchel.client.platform.ClientEvents;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link TransactionLock} of each transaction that has been worked on. */
@Singleton
final class TransactionLocks {
    private final Map<TransactionId, TransactionLock> byTransaction = new ConcurrentHashMap<>();
    private final Cancellation closing = new Cancellation();

    @Inject
    TransactionLocks(ClientEvents events) {
        events.subscribe(event -> {
            if (event instanceof Event.Changed changed
                    && changed.transaction().state().isFinished()) {
                byTransaction.remove(changed.transaction().id());
            }
        });
    }

    TransactionLock of(TransactionId id) {
        return byTransaction.computeIfAbsent(id, same -> new TransactionLock());
    }

    /** Is cancelled when the client closes. */
    Cancellation closing() {
        return closing;
    }

    /** Stops all work, and waits until it has stopped. */
    void close() {
        closing.cancel();
        byTransaction.values().forEach(lock -> lock.stopAndRun(() -> {}));
    }
}
