package dev.satchel.desktop.window.message;

import dev.satchel.client.Step;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.scope.AmbientTransaction;
import dev.satchel.scope.Transaction;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** Keeps the message in the journal as it is typed, and enlists at the commit to describe the transaction. */
@Singleton
public final class MessageViewModel {
    private static final String COMPONENT = "message box";
    private static final Duration PAUSE_IN_TYPING = Duration.ofMillis(300);

    private final GestureQueue gestures;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final StringProperty text = new SimpleStringProperty("");
    private GestureTarget target;
    private String stored = "";
    private long edits;
    private int saving;

    @Inject
    MessageViewModel(GestureQueue gestures, BackgroundTasks background) {
        this.gestures = gestures;
        this.background = background;
        this.loads = background.latest();
        this.target = gestures.target();
        text.addListener((property, before, now) -> edited());
        gestures.join(this::enlistment);
        gestures.onChange(this::load);
        load();
    }

    public StringProperty text() {
        return text;
    }

    /** Stores what has been typed without waiting for a pause. */
    public void save() {
        String message = text.get();
        if (message.equals(stored)) {
            return;
        }
        GestureTarget typedFor = target;
        stored = message;
        saving++;
        background.inOrder(
                () -> {
                    typedFor.workspace().setMessage(typedFor.open(), message);
                    return true;
                },
                done -> saved(),
                problem -> {
                    saved();
                    background.report(problem);
                });
    }

    private void saved() {
        saving--;
        load();
    }

    private void edited() {
        long edit = ++edits;
        background.after(PAUSE_IN_TYPING, () -> {
            if (edit == edits) {
                save();
            }
        });
    }

    private Consumer<AmbientTransaction<Step>> enlistment() {
        save();
        String message = text.get().strip();
        return ambient -> {
            Transaction<Step> transaction = ambient.require();
            transaction.enlist(COMPONENT);
            transaction.describe(message);
        };
    }

    private void load() {
        GestureTarget shown = gestures.target();
        if (!shown.isSameAs(target)) {
            save();
            target = shown;
            show("");
        }
        long edit = edits;
        loads.load(cancellation -> messageOf(shown), message -> {
            // What the user is typing is newer than anything in the journal.
            if (edit == edits && saving == 0 && text.get().equals(stored)) {
                show(message);
            }
        });
    }

    private void show(String message) {
        stored = message;
        text.set(message);
    }

    private static String messageOf(GestureTarget target) {
        Optional<TransactionId> id = target.find();
        return target.workspace().openTransactions().stream()
                .filter(open -> id.equals(Optional.of(open.id())))
                .map(TransactionInfo::message)
                .findFirst()
                .orElse("");
    }
}
