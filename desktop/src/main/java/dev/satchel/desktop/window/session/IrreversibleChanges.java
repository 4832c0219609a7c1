package dev.satchel.desktop.window.session;

import dev.satchel.client.Ability;
import dev.satchel.client.GatheredChange;
import dev.satchel.client.Workspace;
import dev.satchel.protocol.Change;
import java.util.List;

/** Deletes and replacements at a remote that keeps no old versions. */
public final class IrreversibleChanges {
    private IrreversibleChanges() {}

    /** How many of {@code changes} would be such at {@code remote}. */
    public static long among(List<GatheredChange> changes, Workspace remote) {
        return remote.abilities().contains(Ability.REVISIONS)
                ? 0
                : changes.stream()
                        .map(GatheredChange::change)
                        .filter(change -> change instanceof Change.Delete
                                || (change instanceof Change.Put && change.expected() != null))
                        .count();
    }
}
