package dev.satchel.desktop.window.files;

import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Item;
import dev.satchel.client.platform.RetryPolicy;
import dev.satchel.desktop.window.session.RemoteSummary;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Searches a remote, and merges in the pending changes of the folder that is shown. */
final class FileSearch {
    static final int MOST = 1000;

    private FileSearch() {}

    static List<Item> find(RemoteSummary remote, List<Item> here, String text, Cancellation cancellation) {
        Map<RemotePath, Item> found = new HashMap<>();
        stored(remote, text, cancellation).forEach(entry -> found.put(entry.path(), Item.of(entry)));
        for (Item item : here) {
            if (item.mark() != Item.Mark.NONE && (matches(item, text) || found.containsKey(item.path()))) {
                found.remove(item.stored());
                found.put(item.path(), item);
            }
        }
        return List.copyOf(found.values());
    }

    private static List<Entry> stored(RemoteSummary remote, String text, Cancellation cancellation) {
        try {
            return remote.can(Ability.READ)
                    ? remote.browser().find(text, MOST, cancellation).items()
                    : List.of();
        } catch (SatchelException e) {
            if (RetryPolicy.isOutage(e.problem())) {
                return List.of();
            }
            throw e;
        }
    }

    private static boolean matches(Item item, String text) {
        String wanted = text.toLowerCase(Locale.ROOT);
        return Stream.concat(Stream.of(item.path().name()), item.metadata().values().values().stream())
                .anyMatch(words -> words.toLowerCase(Locale.ROOT).contains(wanted));
    }
}
