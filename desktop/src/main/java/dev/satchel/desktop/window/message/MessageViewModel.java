package dev.satchel.desktop.window.message;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Step;
import dev.satchel.client.TransactionInfo;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.desktop.window.session.WindowEnlistments;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.WindowListener;
import dev.satchel.scope.Enlistment;
import dev.satchel.scope.Recorder;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.Vote;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** Keeps the message in the journal as it is typed, and gives the commit whatever has not been stored yet. */
@Singleton
public final class MessageViewModel implements CommitComponent, WindowListener {
    private static final Duration PAUSE_IN_TYPING = Duration.ofMillis(300);

    /** One value of the message box. It is settled once the journal has it, or its transaction is no longer open. */
    private record Typed(GestureTarget target, String text, AtomicBoolean settled) {}

    private final GestureQueue gestures;
    private final BackgroundTasks background;
    private final LatestLoader loads;
    private final StringProperty text = new SimpleStringProperty("");
    private volatile Typed typed;
    private boolean showing;

    @Inject
    MessageViewModel(GestureQueue gestures, BackgroundTasks background, WindowEnlistments enlistments) {
        this.gestures = gestures;
        this.background = background;
        this.loads = background.latest();
        this.typed = new Typed(gestures.target(), "", new AtomicBoolean(true));
        text.addListener((property, before, now) -> edited());
        enlistments.enlist(this);
        gestures.onChange(this::load);
        load();
    }

    public StringProperty text() {
        return text;
    }

    @Override
    public String name() {
        return "message box";
    }

    @Override
    public Enlistment<Step> enlist(PendingCommit commit) {
        Typed atCommit = typed;
        boolean unsaved = atCommit.target.is(commit) && !atCommit.settled.get();
        return new Enlistment<>() {
            @Override
            public Vote prepare(Recorder<Step> recorder) {
                commit.setMessage((unsaved ? atCommit.text : commit.message()).strip());
                return Vote.ready();
            }

            @Override
            public void accepted() {
                // Stored any later, it would become the message of the next transaction.
                if (unsaved && !atCommit.settled.getAndSet(true)) {
                    background.onUiThread(MessageViewModel.this::load);
                }
            }

            @Override
            public void rolledBack() {
                accepted();
            }
        };
    }

    @Override
    public void hiding() {
        save();
    }

    /** Stores what has been typed without waiting for a pause. */
    public void save() {
        Typed saving = typed;
        if (!saving.settled.get()) {
            background.inOrder(
                    () -> {
                        if (!saving.settled.get()) {
                            saving.target.workspace().setMessage(saving.target.open(), saving.text);
                        }
                        return saving.settled.getAndSet(true);
                    },
                    done -> load());
        }
    }

    private void edited() {
        if (showing) {
            return;
        }
        Typed edit = new Typed(typed.target, text.get(), new AtomicBoolean());
        typed = edit;
        background.after(PAUSE_IN_TYPING, () -> {
            if (edit.equals(typed)) {
                save();
            }
        });
    }

    private void load() {
        GestureTarget shown = gestures.target();
        if (!shown.isSameAs(typed.target)) {
            save();
            show(shown, "");
        }
        Typed before = typed;
        boolean wasSettled = before.settled.get();
        loads.load(cancellation -> messageOf(shown), message -> {
            // What the user is typing is newer than anything in the journal.
            if (wasSettled && before.equals(typed)) {
                show(shown, message);
            }
        });
    }

    private void show(GestureTarget target, String message) {
        typed = new Typed(target, message, new AtomicBoolean(true));
        showing = true;
        text.set(message);
        showing = false;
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
