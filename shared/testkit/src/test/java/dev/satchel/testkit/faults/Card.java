package dev.satchel.testkit.faults;

import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A camera's card, with the same few names on each. Its files go to the remote folder {@code destination}. */
record Card(Path mount, String destination, Map<String, ModelFile.Piece> files) {
    /** Puts a card with new content at {@code mount}. */
    static Card insert(Path mount, String destination, SplittableRandom random) {
        Map<String, ModelFile.Piece> files = new TreeMap<>();
        for (int number = random.nextInt(2, 4); number > 0; number--) {
            files.put("IMG_" + number + ".jpg", new ModelFile.Piece(random.nextInt(2000, 120_000), random.nextLong()));
        }
        return new Card(mount, destination, files).write();
    }

    /** Puts another card in its place, whose files have the same names and sizes. */
    Card swap(SplittableRandom random) {
        wipe();
        Map<String, ModelFile.Piece> others = new TreeMap<>();
        files.forEach((name, piece) -> others.put(name, new ModelFile.Piece(piece.size(), random.nextLong())));
        return new Card(mount, destination, others).write();
    }

    void wipe() {
        Io.run(() -> DurableFiles.deleteTree(mount));
    }

    List<Edit> puts() {
        return putsAs(name -> name);
    }

    /** As they arrive when another card's files have their names. */
    List<Edit> putsBeside() {
        return putsAs(name -> name.replace(".jpg", " (2).jpg"));
    }

    private List<Edit> putsAs(UnaryOperator<String> naming) {
        return files.entrySet().stream()
                .map(file -> Edit.put(destination + "/" + naming.apply(file.getKey()), file.getValue()))
                .toList();
    }

    private Card write() {
        files.forEach((name, piece) -> FileTree.at(mount).file(name, piece.bytes()));
        return this;
    }
}
