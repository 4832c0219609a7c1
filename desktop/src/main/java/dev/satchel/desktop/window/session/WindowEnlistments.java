package dev.satchel.desktop.window.session;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Satchel;
import dev.satchel.client.Step;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.panel.PanelContext;
import dev.satchel.scope.Enlistment;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Lets panels enlist in the commits of the open transaction that the window shows, for as long as it is open. */
@Singleton
public final class WindowEnlistments implements PanelContext, AutoCloseable {
    private final Satchel satchel;
    private final BackgroundTasks background;
    private final List<Satchel.Subscription> registered = new CopyOnWriteArrayList<>();
    private volatile GestureTarget shown;

    @Inject
    WindowEnlistments(Satchel satchel, GestureQueue gestures, BackgroundTasks background) {
        this.background = background;
        this.satchel = satchel;
        this.shown = gestures.target();
        gestures.onChange(() -> shown = gestures.target());
    }

    @Override
    public Satchel satchel() {
        return satchel;
    }

    @Override
    public void enlist(CommitComponent component) {
        registered.add(satchel.register(new CommitComponent() {
            @Override
            public String name() {
                return component.name();
            }

            @Override
            public Enlistment<Step> enlist(PendingCommit commit) {
                return shown.is(commit) ? component.enlist(commit) : new Enlistment<>() {};
            }
        }));
    }

    /** Enlists once the window has been built, so that an extension sees what the window's own panels add. */
    PanelContext forExtensions() {
        return new PanelContext() {
            @Override
            public Satchel satchel() {
                return satchel;
            }

            @Override
            public void enlist(CommitComponent component) {
                background.onUiThread(() -> WindowEnlistments.this.enlist(component));
            }
        };
    }

    @Override
    public void close() {
        registered.forEach(Satchel.Subscription::close);
    }
}
