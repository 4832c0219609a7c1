package dev.satchel.client.remote.s3;

import dev.satchel.client.remote.plain.Digests;
import dev.satchel.client.remote.plain.Outgoing;
import dev.satchel.protocol.wire.Codec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One staged object that holds many tiny files, end to end. */
record Crate(String name, List<Item> items) {
    static final Codec<Crate> CODEC = new Codec<>(
            (crate, json) -> json.text("name", crate.name()).objects("items", crate.items(), Item.CODEC),
            json -> new Crate(json.text("name"), json.objects("items", Item.CODEC)));

    /** @param name the file's {@link Outgoing#key} */
    record Item(String name, long offset, long size) {
        static final Codec<Item> CODEC = new Codec<>(
                (item, json) -> json.text("name", item.name())
                        .number("offset", item.offset())
                        .number("size", item.size()),
                json -> new Item(json.text("name"), json.number("offset"), json.number("size")));
    }

    static Crate of(List<Outgoing> files) {
        List<Item> items = new ArrayList<>();
        long offset = 0;
        for (Outgoing file : files) {
            items.add(new Item(file.key(), offset, file.content().size()));
            offset += file.content().size();
        }
        return new Crate(
                Digests.key(items.stream().map(Item::name).collect(Collectors.joining(" ", "crate ", ""))), items);
    }

    long size() {
        return items.stream().mapToLong(Item::size).sum();
    }
}
