package dev.satchel.client.download;

import dev.satchel.client.courier.Attempt;
import dev.satchel.client.publish.Disk;
import dev.satchel.client.publish.Expected;
import dev.satchel.client.publish.StagedFile;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.DownloadTarget;
import dev.satchel.client.remote.Listed;
import dev.satchel.client.remote.Meter;
import dev.satchel.client.remote.Remote;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Revision;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stages what a plan brings and the staging folder does not hold yet. */
final class Fetch {
    private final Staging staging;
    private final Attempt attempt;

    Fetch(Staging staging, Attempt attempt) {
        this.staging = staging;
        this.attempt = attempt;
    }

    void run(Plan plan, Remote remote, @Nullable Revision at) {
        try (Stream<Task> tasks = plan.tasks()) {
            Iterator<Target> targets =
                    tasks.filter(this::needsRemote).map(this::target).iterator();
            if (targets.hasNext()) {
                remote.download(targets, at, attempt.meter(), attempt.cancellation());
            }
            staging.settle();
        } finally {
            staging.suspend();
        }
    }

    /** Does the task at once if it can be done without the remote. */
    private boolean needsRemote(Task task) {
        attempt.cancellation().check();
        Entry entry = task.entry();
        if (!task.bringsFile()) {
            if (task.action() == Task.Action.BRING) {
                staging.makeFolder(task.local());
            }
            return false;
        }
        boolean staged = staging.holds(task.local());
        if (!staged && entry.size() > 0) {
            return true;
        }
        if (!staged) {
            target(task).finish();
        }
        Meter.FileMeter meter = attempt.meter().begin(entry.path(), entry.size());
        meter.resumed(entry.size());
        meter.finish();
        return false;
    }

    private Target target(Task task) {
        return new Target(
                task.listed(),
                Optional.ofNullable(task.older()).map(older -> Disk.resolve(staging.destination(), older)),
                staging.file(task.local(), Expected.of(task.entry()), attempt.cancellation()));
    }

    private record Target(Listed file, Optional<Path> olderCopy, StagedFile staged) implements DownloadTarget {
        @Override
        public long offset() {
            return staged.offset();
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            staged.write(bytes, offset, length);
        }

        @Override
        public void restart() {
            staged.restart();
        }

        @Override
        public void finish() {
            staged.finish();
        }
    }
}
