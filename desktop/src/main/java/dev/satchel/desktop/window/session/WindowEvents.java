package dev.satchel.desktop.window.session;

import dev.satchel.client.Event;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Passes the client's events to the UI thread. Of several waiting events about one thing, only the last is kept. */
@Singleton
public final class WindowEvents implements AutoCloseable {
    private final Map<List<Object>, Event> waiting = new LinkedHashMap<>();
    private final List<Consumer<Event>> listeners = new CopyOnWriteArrayList<>();
    private final BackgroundTasks background;
    private final Satchel.Subscription subscription;

    @Inject
    WindowEvents(Satchel satchel, BackgroundTasks background) {
        this.background = background;
        this.subscription = satchel.subscribe(this::enqueue);
    }

    public <E extends Event> void on(Class<E> kind, Consumer<E> listener) {
        listeners.add(event -> {
            if (kind.isInstance(event)) {
                listener.accept(kind.cast(event));
            }
        });
    }

    @Override
    public void close() {
        subscription.close();
    }

    private synchronized void enqueue(Event event) {
        if (waiting.isEmpty()) {
            background.onUiThread(() -> take().forEach(next -> listeners.forEach(listener -> listener.accept(next))));
        }
        List<Object> subject = List.of(event.getClass(), subjectOf(event));
        waiting.remove(subject);
        waiting.put(subject, event);
    }

    private synchronized List<Event> take() {
        List<Event> events = List.copyOf(waiting.values());
        waiting.clear();
        return events;
    }

    private static Object subjectOf(Event event) {
        if (event instanceof Event.Changed changed) {
            return changed.transaction().id();
        }
        return event instanceof Event.Progressed progressed
                ? progressed.progress().id()
                : event;
    }
}
