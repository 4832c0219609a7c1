package dev.satchel.server.upkeep;

import dev.satchel.protocol.upkeep.UpkeepListener;

/** Passes everything on to another listener, and counts the faults. */
final class FaultCounter implements UpkeepListener {
    private final UpkeepListener next;
    private long faults;

    FaultCounter(UpkeepListener next) {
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
