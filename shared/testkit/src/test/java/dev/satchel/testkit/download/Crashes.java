package dev.satchel.testkit.download;

import dev.satchel.client.Cancellation;
import dev.satchel.client.TransactionState;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.disk.FaultyDisk;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Ends a download just after each name that it changes while it is committing, once for each. */
final class Crashes implements AutoCloseable {
    private final FaultyDisk disk;
    private final Set<String> struck = ConcurrentHashMap.newKeySet();
    private volatile Cancellation process = new Cancellation();

    private Crashes(FaultyDisk disk) {
        this.disk = disk;
    }

    static Crashes whilePublishing(TestClient client, Path folder) {
        Crashes crashes = new Crashes(FaultyDisk.under(folder));
        crashes.disk.afterEachNameChange(change -> {
            boolean committing = client.inspector().unfinished().stream()
                    .anyMatch(each -> each.state() == TransactionState.COMMITTING);
            if (committing && !change.endsWith(".draft") && crashes.struck.add(change)) {
                crashes.process.cancel();
                crashes.process.check();
            }
        });
        return crashes;
    }

    /** Runs the work, and returns whether it crashed. */
    boolean strike(Consumer<Cancellation> work) {
        int before = count();
        process = new Cancellation();
        work.accept(process);
        return count() > before;
    }

    int count() {
        return struck.size();
    }

    @Override
    public void close() {
        disk.close();
    }
}
