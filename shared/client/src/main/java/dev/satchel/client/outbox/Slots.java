package dev.satchel.client.outbox;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Event;
import dev.satchel.client.event.Events;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link Slot} of each transaction that has been worked on. */
@Singleton
final class Slots {
    private final Map<TransactionId, Slot> slots = new ConcurrentHashMap<>();
    private final Cancellation closing = new Cancellation();

    @Inject
    Slots(Events events) {
        events.subscribe(event -> {
            if (event instanceof Event.Changed changed
                    && changed.transaction().state().isFinished()) {
                slots.remove(changed.transaction().id());
            }
        });
    }

    Slot of(TransactionId id) {
        return slots.computeIfAbsent(id, same -> new Slot());
    }

    /** Is cancelled when the client closes. */
    Cancellation closing() {
        return closing;
    }

    /** Stops all work, and waits until it has stopped. */
    void close() {
        closing.cancel();
        slots.values().forEach(slot -> slot.interrupt(() -> {}));
    }
}
