package dev.satchel.client.remotes.s3;

import dev.satchel.client.remotes.plain.DigestNotes;
import dev.satchel.client.remotes.plain.FileToStage;
import dev.satchel.protocol.wire.JsonCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** One staged object that holds many tiny files, end to end. The settings and the notes call it a crate. */
record PackedObject(String name, List<Item> items) {
    static final JsonCodec<PackedObject> CODEC = new JsonCodec<>(
            (packed, json) -> json.text("name", packed.name()).objects("items", packed.items(), Item.CODEC),
            json -> new PackedObject(json.text("name"), json.objects("items", Item.CODEC)));

    /** @param name the file's {@link FileToStage#key} */
    record Item(String name, long offset, long size) {
        static final JsonCodec<Item> CODEC = new JsonCodec<>(
                (item, json) -> json.text("name", item.name())
                        .number("offset", item.offset())
                        .number("size", item.size()),
                json -> new Item(json.text("name"), json.number("offset"), json.number("size")));
    }

    static PackedObject of(List<FileToStage> files) {
        List<Item> items = new ArrayList<>();
        long offset = 0;
        for (FileToStage file : files) {
            items.add(new Item(file.key(), offset, file.content().size()));
            offset += file.content().size();
        }
        return new PackedObject(
                DigestNotes.key(items.stream().map(Item::name).collect(Collectors.joining(" ", "crate ", ""))), items);
    }

    long size() {
        return items.stream().mapToLong(Item::size).sum();
    }
}
