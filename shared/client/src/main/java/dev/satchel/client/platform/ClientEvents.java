package dev.satchel.client.platform;

import dev.satchel.client.Event;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Satchel;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The client's listeners. One that throws does not silence the others. */
@Singleton
public final class ClientEvents {
    private static final Logger LOG = LoggerFactory.getLogger(ClientEvents.class);

    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private final Map<RemoteAddress, Boolean> online = new ConcurrentHashMap<>();

    @Inject
    ClientEvents() {}

    public Satchel.Subscription subscribe(Consumer<Event> listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    public void publish(Event event) {
        for (Consumer<Event> listener : listeners) {
            try {
                listener.accept(event);
            } catch (RuntimeException e) {
                LOG.error("A listener failed", e);
            }
        }
    }

    /** Records whether a remote has just been reachable. Listeners hear only of a change. */
    public void reached(RemoteAddress remote, boolean isOnline) {
        if (!Objects.equals(online.put(remote, isOnline), isOnline)) {
            publish(new Event.Reached(remote, isOnline));
        }
    }
}
