package dev.satchel.client.deliver.copy;

import dev.satchel.client.Home;
import dev.satchel.client.journal.CopiedSource;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.scope.TransactionId;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The names in {@code copies} in the home folder: {@code ID.copy}, or just {@code ID} for format 1. */
public record CopyFolder(Path path) {
    private static final String ENDING = ".copy";

    public static CopyFolder of(Home home) {
        return new CopyFolder(home.folder().resolve("copies"));
    }

    /** All that is in it, by name. */
    public List<Path> files() {
        if (!Files.isDirectory(path)) {
            return List.of();
        }
        return LocalIo.get(path, () -> {
            try (Stream<Path> files = Files.list(path)) {
                return files.filter(Files::isRegularFile).sorted().toList();
            }
        });
    }

    static TransactionId ownerOf(Path file) {
        String name = String.valueOf(file.getFileName());
        String id = name.endsWith(ENDING) ? name.substring(0, name.length() - ENDING.length()) : name;
        return new TransactionId(id.isBlank() ? "unnamed" : id);
    }

    Path fileOf(TransactionId id) {
        return path.resolve(id.text() + ENDING);
    }

    Path formatOneFileOf(TransactionId id) {
        return path.resolve(id.text());
    }

    Path fileOf(CopiedSource copy) {
        return copy.sha256() == null ? formatOneFileOf(copy.owner()) : fileOf(copy.owner());
    }
}
