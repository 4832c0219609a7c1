package dev.satchel.desktop.window.session;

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
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/**
 * Runs the user's actions (gestures) in order, on the open transaction that the window shows. Each runs in a resumed
 * scope: it is kept whole as one step of undo, or it fails and leaves the transaction as it was.
 */
@Singleton
public final class GestureQueue {
    private final CurrentRemote remote;
    private final Dialogs dialogs;
    private final BackgroundTasks background;
    private final StringProperty name = new SimpleStringProperty(Workspace.DEFAULT_NAME);
    private final IntegerProperty running = new SimpleIntegerProperty();
    private final BooleanProperty committing = new SimpleBooleanProperty();
    private final List<Runnable> listeners = new ArrayList<>();

    @Inject
    GestureQueue(CurrentRemote remote, WindowEvents events, Dialogs dialogs, BackgroundTasks background) {
        this.dialogs = dialogs;
        this.remote = remote;
        this.background = background;
        remote.summary().addListener((property, before, now) -> {
            name.set(Workspace.DEFAULT_NAME);
            changed();
        });
        name.addListener((property, before, now) -> changed());
        events.on(Event.Gathered.class, gathered -> changedAt(gathered.remote()));
        events.on(Event.Changed.class, event -> {
            if (event.transaction().state() != TransactionState.COMMITTING) {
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
        apply(target -> target.edit(component, gesture, work), () -> {});
    }

    /** As {@link #submit}, for work with no result. A failure is shown in a dialog. */
    public void apply(Consumer<GestureTarget> work, Runnable then) {
        submit(
                target -> {
                    work.accept(target);
                    return true;
                },
                done -> then.run(),
                background::report);
    }

    /** Commits the transaction that is shown. Panels take part in that through {@link WindowEnlistments}. */
    public void commit(Runnable then) {
        committing.set(true);
        submit(
                GestureTarget::commit,
                veto -> {
                    committing.set(false);
                    veto.ifPresentOrElse(this::show, then);
                },
                problem -> {
                    committing.set(false);
                    background.report(problem);
                });
    }

    /** Meanwhile no other transaction may be shown, as the panels have their say only in the one that is. */
    public ReadOnlyBooleanProperty committing() {
        return committing;
    }

    /** Runs {@code work} in the background after all earlier gestures, and then a callback on the UI thread. */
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
