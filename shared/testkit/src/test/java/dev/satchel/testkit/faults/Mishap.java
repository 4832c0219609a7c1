package dev.satchel.testkit.faults;

import java.util.SplittableRandom;

/**
 * One kind of fault.
 *
 * @param weight how often it comes in each round of the deck
 * @param onServer whether it must wait for other faults of the servers to end
 */
record Mishap(String name, int weight, boolean onServer, Strike strike) {
    interface Strike {
        /** Lays the fault, has the user work until it strikes, and mends it. False if no work ran into it. */
        boolean at(User user, SplittableRandom random);
    }
}
