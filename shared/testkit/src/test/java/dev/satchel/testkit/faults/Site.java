package dev.satchel.testkit.faults;

import java.net.URI;
import java.util.List;

/** The servers that a fault run works against. */
interface Site {
    /** Where clients go. */
    URI uri();

    List<ServerNode> servers();

    /** What can go wrong here, the gravest first. */
    List<Mishap> mishaps(Saboteur saboteur);

    /** The size of all the packs, as the store itself shows them. */
    long storedBytes();
}
