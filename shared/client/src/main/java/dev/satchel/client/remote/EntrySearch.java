package dev.satchel.client.remote;

import dev.satchel.protocol.Entry;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Keeps the first entries whose name or labels contain a text, ignoring case. */
public final class EntrySearch implements Consumer<Entry> {
    private final String text;
    private final int limit;
    private final List<Entry> found = new ArrayList<>();

    public EntrySearch(String text, int limit) {
        this.text = folded(text);
        this.limit = limit;
    }

    @Override
    public void accept(Entry entry) {
        if (found.size() < limit
                && (holds(entry.path().name())
                        || entry.metadata().values().entrySet().stream()
                                .anyMatch(pair -> holds(pair.getKey()) || holds(pair.getValue())))) {
            found.add(entry);
        }
    }

    public List<Entry> found() {
        return List.copyOf(found);
    }

    private boolean holds(String other) {
        return folded(other).contains(text);
    }

    private static String folded(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).toUpperCase(Locale.ROOT);
    }
}
