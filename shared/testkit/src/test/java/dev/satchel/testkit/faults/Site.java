package dev.satchel.testkit.faults;

import dev.satchel.testkit.Io;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The servers that a fault run works against. */
interface Site extends AutoCloseable {
    /** Where clients go. */
    URI uri();

    List<ServerNode> servers();

    /** The folder in which the packs lie. */
    Path store();

    /** What can go wrong here, the gravest first. */
    List<Mishap> mishaps(Saboteur saboteur);

    /** Gives up the servers' data, and returns once they serve what the backup holds. */
    void restore(Path backup);

    @Override
    void close();

    /** The size of all the packs, whatever the catalog says. */
    default long storedBytes() {
        return Io.get(() -> {
            try (Stream<Path> files = Files.walk(store())) {
                return files.filter(file -> file.toString().endsWith(".pack"))
                        .mapToLong(file -> file.toFile().length())
                        .sum();
            }
        });
    }
}
