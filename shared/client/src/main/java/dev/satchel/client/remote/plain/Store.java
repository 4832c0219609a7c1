package dev.satchel.client.remote.plain;

import dev.satchel.client.RemoteStatus;
import dev.satchel.client.publish.Manifest;
import dev.satchel.client.remote.Delivery;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads a {@link Site}, from any thread. A call makes one attempt, and fails as {@link Remote} describes. */
public interface Store {
    /** Changes nothing. */
    RemoteStatus check();

    /** What bears exactly this name in the folder. */
    Optional<Stored> stat(Stored folder, String name);

    /** Gives what is in the folder; nothing, if it is not there. */
    void list(Stored folder, Consumer<Stored> each);

    /** Gives all that is below the folder, parents first. It need not go into Satchel's own folder. */
    default void walk(Stored folder, Consumer<Stored> each) {
        Deque<Stored> waiting = new ArrayDeque<>();
        Consumer<Stored> open = parent -> {
            List<Stored> children = new ArrayList<>();
            list(parent, children::add);
            children.sort(Comparator.comparing(Stored::path).reversed());
            children.forEach(waiting::push);
        };
        open.accept(folder);
        while (!waiting.isEmpty()) {
            Stored next = waiting.pop();
            each.accept(next);
            if (next.isFolder() && !next.path().equals(Manifest.HOME)) {
                open.accept(next);
            }
        }
    }

    /** Throws {@link PathLengths#tooLong} for {@code path} if the store is known not to hold a location so long. */
    default void requireRoom(String location, RemotePath path) {}

    /** The content from {@code offset} on. Throws {@link Stored#changed} if the file no longer has that tag. */
    InputStream read(Stored file, long offset);

    /** Does no I/O. */
    Stage stage(Delivery delivery, Workers workers);

    /** Does no I/O. */
    Publisher publisher(Delivery delivery, Workers workers);

    /** Whom a manifest names. */
    default String author() {
        return System.getProperty("user.name", "");
    }

    /** What a failure during this visit really means. */
    default SatchelException explain(SatchelException failure) {
        return failure;
    }
}
