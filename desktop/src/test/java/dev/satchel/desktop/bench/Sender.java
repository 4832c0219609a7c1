package dev.satchel.desktop.bench;

import java.nio.file.Path;
import java.time.Instant;

/** A program that sends a folder to a server of its own, where it keeps its name. */
interface Sender {
    Invocation up(Path folder, Network network);

    /** Throws unless the server holds all of the folder. */
    void requireArrived(Path folder);

    /** One that can also fetch a folder again. */
    interface TwoWay extends Sender {
        /** The folder lands in {@code into}, under its name, over any older copy. */
        Invocation down(String name, Path into, Network network);

        /** Brings what the server has stored since then into the page cache, if writing it did not. */
        default void cacheStoredSince(Instant then) {}
    }
}
