package dev.satchel.desktop.window.session;

import dev.satchel.client.CommitComponent;
import dev.satchel.client.PendingCommit;
import dev.satchel.client.Satchel;
import dev.satchel.client.Step;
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
    private final List<Satchel.Subscription> registered = new CopyOnWriteArrayList<>();
    private volatile GestureTarget shown;

    @Inject
    WindowEnlistments(Satchel satchel, GestureQueue gestures) {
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

    @Override
    public void close() {
        registered.forEach(Satchel.Subscription::close);
    }
}
