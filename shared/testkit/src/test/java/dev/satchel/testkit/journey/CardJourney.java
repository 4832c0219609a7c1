package dev.satchel.testkit.journey;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Changes;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A journey whose user has a card, which can be swapped and wiped. */
abstract class CardJourney extends Journey {
    private Path slot;

    @Override
    void beforeStarting(Path data, Path home) {
        slot = home.resolveSibling("slot");
    }

    @Override
    Map<String, String> clientSettings() {
        return Map.of("outbox.removable-folders", slot.toString());
    }

    /** Puts an empty card in, in place of the last. */
    FileTree newCard() {
        takeCardOut();
        return FileTree.at(slot);
    }

    void takeCardOut() {
        Io.run(() -> DurableFiles.deleteTree(slot));
    }

    Consumer<Changes> addingFromCard(String name) {
        return addingFromCard(name, AddOptions.NONE);
    }

    Consumer<Changes> addingFromCard(String name, AddOptions options) {
        return changes -> changes.add(List.of(slot.resolve(name)), RemotePath.of(here), options);
    }

    Path copyOf(TransactionId id) {
        return client.home().resolve("copies/" + id + ".copy");
    }

    /** The files below this test's folder in {@code folder}, as {@link #filesHere} writes them. */
    String filesIn(Path folder) {
        Path top = folder.resolve(here);
        return FileTree.at(top).contents().entrySet().stream()
                .filter(each -> !each.getValue().equals("folder"))
                .map(each -> each.getKey() + "=" + Io.get(() -> Files.readString(top.resolve(each.getKey()))))
                .collect(Collectors.joining(" "));
    }

    String savedFiles(TransactionId id) {
        return filesIn(client.inspector().savedFolder(id).orElseThrow());
    }

    static void flip(Path file, long position) {
        Io.run(() -> {
            try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
                open.seek(position);
                int old = open.read();
                open.seek(position);
                open.write(~old);
            }
        });
    }
}
