package dev.satchel.testkit.faults;

import java.util.function.Consumer;

/**
 * One thing that a user does from its beginning to its end, checking what they are told on the way.
 *
 * @param weight how often it comes in each round of the deck
 */
record Story(String name, int weight, Consumer<User> steps) {}
