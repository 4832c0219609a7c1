package dev.satchel.client.platform;

import dev.satchel.protocol.RemotePath;

/** Counts nothing and holds nothing back. */
final class SilentMeter implements TransferMeter, TransferMeter.FileMeter {
    @Override
    public FileMeter begin(RemotePath path, long size) {
        return this;
    }

    @Override
    public void throttle(int bytes) {}

    @Override
    public void moved(long bytes) {}

    @Override
    public void spared(long bytes) {}

    @Override
    public void resumed(long bytes) {}

    @Override
    public void restart() {}

    @Override
    public void finish() {}
}
