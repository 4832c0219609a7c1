package dev.satchel.desktop.window.session;

import dev.satchel.client.Ability;
import dev.satchel.client.Browser;
import dev.satchel.client.Guarantee;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Workspace;
import java.util.Set;

/** A remote as the window knows it, read once so that showing it needs no I/O. */
public record RemoteSummary(String name, Workspace workspace, Guarantee guarantee, Set<Ability> abilities) {
    public RemoteAddress address() {
        return workspace.address();
    }

    public Browser browser() {
        return workspace.browser();
    }

    public boolean can(Ability ability) {
        return abilities.contains(ability);
    }
}
