package dev.satchel.client.deliver.web;

import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.client.platform.disk.StagingFolder;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.storage.disk.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Sums up the files of a complete reply. It is stored in the staging folder, so it never outlives them. */
record ReceivedFiles(String firstName, int files, long bytes) {
    static final ReceivedFiles NONE = new ReceivedFiles("", 0, 0);

    private static final String FILE = "haul.json";
    private static final JsonCodec<ReceivedFiles> CODEC = new JsonCodec<>(
            (received, json) -> json.text("first", received.firstName())
                    .number("files", received.files())
                    .number("bytes", received.bytes()),
            json -> new ReceivedFiles(json.text("first"), json.count("files", 0), json.number("bytes")));

    static Optional<ReceivedFiles> in(StagingFolder staging) {
        Path file = staging.root().resolve(FILE);
        return Optional.of(file)
                .filter(Files::exists)
                .map(there -> CODEC.decode(LocalIo.get(file, () -> Files.readAllBytes(file))));
    }

    void keepIn(StagingFolder staging) {
        LocalIo.run(
                staging.destination(), () -> DurableFiles.replace(staging.root().resolve(FILE), CODEC.encode(this)));
    }

    ReceivedFiles plus(RemotePath name, long size) {
        return new ReceivedFiles(files == 0 ? name.toString() : firstName, files + 1, bytes + size);
    }

    String names() {
        return files > 1 ? firstName + " and " + (files - 1) + " more" : firstName;
    }
}
