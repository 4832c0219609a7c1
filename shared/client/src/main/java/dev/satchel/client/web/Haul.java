package dev.satchel.client.web;

import dev.satchel.client.publish.Disk;
import dev.satchel.client.publish.Staging;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.Codec;
import dev.satchel.storage.disk.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What a whole reply has brought. It is kept in the staging folder, so it never outlives the files it speaks of. */
record Haul(String firstName, int files, long bytes) {
    static final Haul NONE = new Haul("", 0, 0);

    private static final String FILE = "haul.json";
    private static final Codec<Haul> CODEC = new Codec<>(
            (haul, json) -> json.text("first", haul.firstName())
                    .number("files", haul.files())
                    .number("bytes", haul.bytes()),
            json -> new Haul(json.text("first"), json.count("files", 0), json.number("bytes")));

    static Optional<Haul> in(Staging staging) {
        Path file = staging.root().resolve(FILE);
        return Optional.of(file)
                .filter(Files::exists)
                .map(there -> CODEC.decode(Disk.get(file, () -> Files.readAllBytes(file))));
    }

    void keepIn(Staging staging) {
        Disk.run(
                staging.destination(), () -> DurableFiles.replace(staging.root().resolve(FILE), CODEC.encode(this)));
    }

    Haul plus(RemotePath name, long size) {
        return new Haul(files == 0 ? name.toString() : firstName, files + 1, bytes + size);
    }

    String names() {
        return files > 1 ? firstName + " and " + (files - 1) + " more" : firstName;
    }
}
