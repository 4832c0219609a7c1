package dev.satchel.server.upkeep;

import dev.satchel.protocol.upkeep.Watcher;

/** Passes all on, and counts the faults. */
final class Tally implements Watcher {
    private final Watcher next;
    private long faults;

    Tally(Watcher next) {
        this.next = next;
    }

    @Override
    public void progress(String counted, long count) {
        next.progress(counted, count);
    }

    @Override
    public void fault(String sentence) {
        faults++;
        next.fault(sentence);
    }

    long faults() {
        return faults;
    }
}
