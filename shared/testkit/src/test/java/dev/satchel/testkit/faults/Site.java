package dev.satchel.testkit.faults;

import dev.satchel.testkit.Io;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The servers that a fault run works against.
 *
 * @param uri where clients go
 * @param store the folder in which the packs lie
 * @param mishaps what can go wrong here, the gravest first
 */
record Site(URI uri, List<ServerNode> servers, Path store, Function<Saboteur, List<Mishap>> mishaps) {
    /** The size of all the packs, whatever the catalog says. */
    long storedBytes() {
        return Io.get(() -> {
            try (Stream<Path> files = Files.walk(store)) {
                return files.filter(file -> file.toString().endsWith(".pack"))
                        .mapToLong(file -> file.toFile().length())
                        .sum();
            }
        });
    }
}
