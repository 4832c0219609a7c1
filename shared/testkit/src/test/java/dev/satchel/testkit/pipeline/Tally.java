package dev.satchel.testkit.pipeline;

import dev.satchel.client.platform.TransferMeter;
import dev.satchel.protocol.RemotePath;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A meter that adds up what it is told. */
final class Tally implements TransferMeter, TransferMeter.FileMeter {
    final AtomicLong moved = new AtomicLong();
    final AtomicLong spared = new AtomicLong();
    final AtomicLong resumed = new AtomicLong();
    final AtomicLong throttled = new AtomicLong();
    final AtomicInteger finished = new AtomicInteger();

    long total() {
        return moved.get() + spared.get() + resumed.get();
    }

    @Override
    public FileMeter begin(RemotePath path, long size) {
        return this;
    }

    @Override
    public void throttle(int bytes) {
        throttled.addAndGet(bytes);
    }

    @Override
    public void moved(long bytes) {
        moved.addAndGet(bytes);
    }

    @Override
    public void spared(long bytes) {
        spared.addAndGet(bytes);
    }

    @Override
    public void resumed(long bytes) {
        resumed.addAndGet(bytes);
    }

    @Override
    public void restart() {
        throw new AssertionError("No file need start again");
    }

    @Override
    public void finish() {
        finished.incrementAndGet();
    }
}
