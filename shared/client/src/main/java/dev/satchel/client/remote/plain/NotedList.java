package dev.satchel.client.remote.plain;

import com.google.common.collect.Lists;
import dev.satchel.client.remote.Notes;
import dev.satchel.protocol.wire.Codec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A long list in the {@link Notes}, many items to a note. For one thread at a time. */
final class NotedList<T> {
    private static final int BLOCK_ITEMS = 500;

    private final Notes notes;
    private final String prefix;
    private final Codec<List<T>> block;
    private int blocks;

    NotedList(Notes notes, String name, Codec<T> codec) {
        this.notes = notes;
        this.prefix = name + "/";
        this.block =
                new Codec<>((items, json) -> json.objects("items", items, codec), json -> json.objects("items", codec));
    }

    List<T> read() {
        List<T> items = new ArrayList<>();
        blocks = 0;
        notes.forEach(prefix, (key, note) -> {
            items.addAll(block.decode(note));
            blocks++;
        });
        return items;
    }

    /** Adds to what {@link #read} gave. */
    void append(List<T> items) {
        for (List<List<T>> some : Lists.partition(Lists.partition(items, BLOCK_ITEMS), 20)) {
            Map<String, byte[]> encoded = new HashMap<>();
            some.forEach(
                    part -> encoded.put(String.format(Locale.ROOT, "%s%08d", prefix, blocks++), block.encode(part)));
            notes.putAll(encoded);
        }
    }

    /** A crash may leave it half written, so note elsewhere when it counts. */
    void replace(List<T> items) {
        notes.removeAll(prefix);
        blocks = 0;
        append(items);
    }
}
