package dev.satchel.desktop.window.session;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Changes;
import dev.satchel.client.Event;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionState;
import dev.satchel.client.Workspace;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.Dialogs;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.Problem;
import dev.satchel.scope.VetoException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/**
 * Runs what the user does, in the order it was done, on the open transaction that the window shows. Each gesture is a
 * resumed scope: it is kept whole as one step of undo, or it fails and leaves the rest as it was.
 */
@Singleton
public final class GestureQueue {
    private final CurrentRemote remote;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final StringProperty name = new SimpleStringProperty(Workspace.DEFAULT_NAME);
    private final IntegerProperty running = new SimpleIntegerProperty();
    private final List<Runnable> listeners = new ArrayList<>();

    @Inject
    GestureQueue(CurrentRemote remote, WindowEvents events, Dialogs dialogs, BackgroundTasks background) {
        this.dialogs = dialogs;
        this.remote = remote;
        this.background = background;
        remote.destination().addListener((property, before, now) -> {
            name.set(Workspace.DEFAULT_NAME);
            changed();
        });
        name.addListener((property, before, now) -> changed());
        events.on(Event.Gathered.class, gathered -> changedAt(gathered.remote()));
        events.on(Event.Changed.class, event -> {
            TransactionState state = event.transaction().state();
            if (state != TransactionState.COMMITTING) {
                changedAt(event.transaction().remote());
            }
        });
    }

    /** The name of the open transaction that is shown. */
    public StringProperty name() {
        return name;
    }

    /** The transaction that is shown, in a form that another thread can use. */
    public GestureTarget target() {
        return new GestureTarget(remote.get().workspace(), name.get());
    }

    public BooleanBinding busy() {
        return running.greaterThan(0);
    }

    /** Tells {@code listener} when what is pending may have changed, whether here or on the command line. */
    public void onChange(Runnable listener) {
        listeners.add(listener);
    }

    /** Records changes under the key {@code component}, as the step of undo called {@code gesture}. */
    public void perform(String component, String gesture, Consumer<Changes> work) {
        perform(component, gesture, work, () -> {});
    }

    public void perform(String component, String gesture, Consumer<Changes> work, Runnable then) {
        perform(
                component,
                gesture,
                Cancellation.never(),
                changes -> {
                    work.accept(changes);
                    return true;
                },
                done -> then.run(),
                background::report);
    }

    public <T> void perform(
            String component,
            String gesture,
            Cancellation cancellation,
            Function<Changes, T> work,
            Consumer<T> then,
            Consumer<Problem> failed) {
        submit(target -> target.record(component, gesture, cancellation, work), then, failed);
    }

    /** Does something else to the transaction, in its turn among the gestures. */
    public void apply(Consumer<GestureTarget> work, Runnable then) {
        submit(
                target -> {
                    work.accept(target);
                    return true;
                },
                done -> then.run(),
                background::report);
    }

    /** Commits the transaction that is shown. Whatever has a say in that has enlisted, through {@link WindowEnlistments}. */
    public void commit(Runnable then) {
        submit(GestureTarget::commit, veto -> veto.ifPresentOrElse(this::show, then), background::report);
    }

    /** Does any work on the transaction, in its turn among the gestures. */
    public <T> void submit(Function<GestureTarget, T> work, Consumer<T> then, Consumer<Problem> failed) {
        GestureTarget target = target();
        running.set(running.get() + 1);
        background.inOrder(
                () -> work.apply(target),
                result -> finish(() -> then.accept(result)),
                problem -> finish(() -> failed.accept(problem)));
    }

    private void show(VetoException veto) {
        dialogs.inform(
                Texts.get("veto.title"),
                Texts.get(
                        "veto.text",
                        PlainText.of(veto.reason() + " " + veto.remedy()).strip(),
                        PlainText.of(veto.key())));
    }

    private void finish(Runnable outcome) {
        running.set(running.get() - 1);
        outcome.run();
    }

    private void changedAt(RemoteAddress address) {
        if (address.equals(remote.get().address())) {
            changed();
        }
    }

    private void changed() {
        listeners.forEach(Runnable::run);
    }
}
