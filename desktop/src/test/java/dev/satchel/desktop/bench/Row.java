package dev.satchel.desktop.bench;

import java.util.List;
import java.util.function.Consumer;

/**
 * One line of the benchmark.
 *
 * @param heap the Java option that limits Satchel's heap at both ends; empty for Java's own choice
 * @param link the link that the client and the servers are put at the ends of; null if they share loopback
 * @param trial one run, which makes its own fresh content and records its readings
 */
record Row(String name, String work, String heap, LinkProfile link, Consumer<Lab> trial, List<Target> targets) {
    static Row of(String name, String work, Consumer<Lab> trial, Target... targets) {
        return new Row(name, work, "", null, trial, List.of(targets));
    }

    static Row on(LinkProfile link, String name, String work, Consumer<Lab> trial, Target... targets) {
        return new Row(name, work + ", at " + link.describe(), "", link, trial, List.of(targets));
    }

    Row inSmallHeap() {
        return new Row(name, work + ", under -Xmx256m", "-Xmx256m", link, trial, targets);
    }
}
