package dev.satchel.client.remotes.plain;

import com.google.common.collect.Lists;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.protocol.wire.JsonCodec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A long list in the {@link TransferNotes}, many items to a note. For one thread at a time. */
final class NotedList<T> {
    private static final int BLOCK_ITEMS = 500;

    private final TransferNotes notes;
    private final String prefix;
    private final JsonCodec<List<T>> block;
    private int blocks;

    NotedList(TransferNotes notes, String name, JsonCodec<T> codec) {
        this.notes = notes;
        this.prefix = name + "/";
        this.block = new JsonCodec<>(
                (items, json) -> json.objects("items", items, codec), json -> json.objects("items", codec));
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

    /** Not atomic: a crash may leave it half written, so the caller must note separately that it is complete. */
    void replace(List<T> items) {
        notes.removeAll(prefix);
        blocks = 0;
        append(items);
    }
}
