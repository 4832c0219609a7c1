package dev.satchel.desktop.window.history;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Item;
import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a commit did to one path, in words. */
record EffectText(RemotePath path, Item.Mark mark, boolean folder, long size) {
    static EffectText of(Difference difference) {
        Entry before = difference.before();
        Entry after = difference.after();
        Entry shown = requireNonNull(after != null ? after : before);
        return new EffectText(difference.path(), markOf(before, after), shown.isFolder(), shown.size());
    }

    private static Item.Mark markOf(@Nullable Entry before, @Nullable Entry after) {
        if (before == null || after == null) {
            return after == null ? Item.Mark.DELETED : Item.Mark.ADDED;
        }
        boolean sameContent = before.type() == after.type() && Objects.equals(before.sha256(), after.sha256());
        return sameContent && !before.metadata().equals(after.metadata()) ? Item.Mark.LABELLED : Item.Mark.REPLACED;
    }
}
