package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.LogRequest;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.testkit.ServerProbe;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/** A reader with none of the client's code, who checks every revision against the {@link Ledger} as it appears. */
final class Auditor {
    private final ServerProbe server;
    private final Ledger ledger;
    private final Pace pace;
    private final Set<Sha256> read = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;

    Auditor(ServerProbe server, Ledger ledger, Pace pace) {
        this.server = server;
        this.ledger = ledger;
        this.pace = pace;
    }

    void watch() {
        while (!stopped) {
            look();
            LockSupport.parkNanos(200_000_000);
        }
    }

    void stop() {
        stopped = true;
    }

    /** Makes it read each file's bytes again at its next look. */
    void doubtWhatWasRead() {
        read.clear();
    }

    /** Catches up, and then looks away while {@code work} changes the server's history. */
    synchronized void alone(Runnable work) {
        look();
        work.run();
        doubtWhatWasRead();
    }

    /** Lists each revision that is kept once more, and reads all its content. */
    synchronized void checkAllAgain() {
        alone(() -> {});
        LongStream.rangeClosed(ledger.oldest(), ledger.newest()).forEach(this::check);
    }

    /** Lists whatever is newest at this moment, and then each revision that has gone by unseen. */
    private synchronized void look() {
        long before = ledger.newest();
        byte[] request =
                ListRequest.CODEC.encode(new ListRequest(RemotePath.ROOT, true, null, null, WireApi.MAX_ITEMS));
        ResultPage<StoredEntry> page =
                StoredEntry.PAGE.decode(pace.persist("listing", () -> server.call("POST", WireApi.LIST, request)));
        long newest = page.revision().number();
        assertThat(newest).as("lost commit: the newest revision").isGreaterThanOrEqualTo(before);

        if (newest > before) {
            logAfter(before).stream()
                    .filter(receipt -> receipt.revision().number() <= newest)
                    .forEach(ledger::logged);
        }
        check(page.revision(), page.items().stream().map(StoredEntry::entry).toList());
        LongStream.range(before + 1, newest).forEach(this::check);
    }

    private void check(long number) {
        Revision revision = new Revision(number);
        check(
                revision,
                pace.persist("listing revision " + number, () -> server.entries(revision))
                        .values());
    }

    private void check(Revision revision, Collection<Entry> entries) {
        Map<String, ModelFile> expected = ledger.treeAt(revision.number());
        assertThat(entries.stream()
                        .filter(entry -> !entry.isFolder())
                        .map(entry -> line(
                                entry.path(),
                                entry.size(),
                                entry.sha256(),
                                entry.metadata().values().getOrDefault(ModelFile.LABEL, ""))))
                .as("partial revision: the files of revision %s", revision)
                .containsExactlyInAnyOrderElementsOf(Maps.transformEntries(
                                expected, (path, file) -> line(path, file.size(), file.sha256(), file.label()))
                        .values());
        expected.forEach((path, file) -> {
            if (read.add(file.sha256())) {
                String where = path + " at revision " + revision;
                pace.persist("lost content: reading " + where, () -> read(path, revision, file.sha256()))
                        .ifPresent(found -> {
                            assertThat(found).as("wrong bytes: %s", where).isEqualTo(file.sha256());
                            pace.count("files read back by the reader");
                        });
            }
        });
    }

    /** Empty if it fails while every copy of the content is damaged. */
    private Optional<Sha256> read(String path, Revision revision, Sha256 content) {
        boolean damaged = ledger.isDamaged(content);
        try {
            return Optional.of(server.sha256(path, revision));
        } catch (SatchelException | UncheckedIOException e) {
            if (damaged || ledger.isDamaged(content)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** Oldest first. */
    private List<Receipt> logAfter(long revision) {
        for (int limit = 8; ; limit *= 2) {
            byte[] request = LogRequest.CODEC.encode(new LogRequest(null, null, limit));
            List<Receipt> newest = LogRequest.REPLY
                    .decode(pace.persist("reading the log", () -> server.call("POST", WireApi.LOG, request)))
                    .items();
            List<Receipt> unseen = newest.stream()
                    .filter(receipt -> receipt.revision().number() > revision)
                    .toList();
            if (unseen.size() < limit) {
                return Lists.reverse(unseen);
            }
        }
    }

    private static String line(Object path, long size, Sha256 sha256, String label) {
        return path + " " + size + " " + sha256 + " " + label;
    }
}
