package dev.satchel.testkit.faults;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;

/** Deals each kind once in the order given, and then shuffled rounds by weight. Any thread may use it. */
final class Deck<T> {
    private final List<T> round = new ArrayList<>();
    private final Deque<T> left;
    private final Random shuffler;
    private int dealt;

    Deck(List<T> kinds, ToIntFunction<T> weight, long seed) {
        kinds.forEach(kind -> round.addAll(Collections.nCopies(weight.applyAsInt(kind), kind)));
        this.left = new ArrayDeque<>(kinds);
        this.shuffler = new Random(seed);
    }

    synchronized T deal() {
        if (left.isEmpty()) {
            Collections.shuffle(round, shuffler);
            left.addAll(round);
        }
        dealt++;
        return left.remove();
    }

    synchronized int dealt() {
        return dealt;
    }
}
