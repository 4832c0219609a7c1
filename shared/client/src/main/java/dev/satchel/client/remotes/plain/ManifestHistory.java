package dev.satchel.client.remotes.plain;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the {@link ManifestIndex} of one site up to date, reading each manifest once. Safe from any thread. */
final class ManifestHistory {
    /** Holds the sum of all manifests up to one of them, so that a new process need not read them all. */
    private static final RemotePath SUMS = CommitManifest.HOME.child("sums");

    private static final int SUM_EVERY = 16;
    private static final Logger LOG = LoggerFactory.getLogger(ManifestHistory.class);

    private record Reading(List<SiteEntry> manifests, ManifestIndex index) {}

    private final Map<SiteEntry, Optional<Receipt>> heads = new ConcurrentHashMap<>();
    private volatile Reading last = new Reading(List.of(), ManifestIndex.EMPTY);

    ManifestIndex ledger(SiteReader store) {
        return ledger(store, new ManifestFiles(store));
    }

    List<Receipt> log(SiteReader store, @Nullable Receipt after, int limit) {
        ManifestFiles manifests = new ManifestFiles(store);
        List<SiteEntry> all = manifests.oldestFirst();
        int end = after == null
                ? all.size()
                : manifests.of(after.transaction()).map(all::indexOf).orElse(0);
        List<Receipt> log = new ArrayList<>();
        for (int i = end - 1; i >= 0 && log.size() < limit; i--) {
            if (!heads.containsKey(all.get(i))) {
                heads.put(all.get(i), manifests.head(all.get(i)));
            }
            requireNonNull(heads.get(all.get(i))).ifPresent(log::add);
        }
        return log;
    }

    /** Writes a manifest after {@code manifests}. */
    void record(
            SiteReader store,
            SitePublisher publisher,
            ManifestFiles manifests,
            Receipt receipt,
            GeneratedFile manifest) {
        int count = manifests.oldestFirst().size();
        if (count > 0 && count % SUM_EVERY == 0) {
            sumUp(store, publisher, manifests, receipt);
        }
        publisher.write(manifests.nextName(receipt.transaction()), manifest);
    }

    ManifestIndex ledger(SiteReader store, ManifestFiles manifests) {
        List<SiteEntry> all = manifests.oldestFirst();
        Reading known = last;
        if (known.manifests().size() > all.size()
                || !all.subList(0, known.manifests().size()).equals(known.manifests())) {
            known = new Reading(List.of(), ManifestIndex.EMPTY);
        }
        if (all.size() - known.manifests().size() > SUM_EVERY) {
            known = newestSum(store, manifests).orElse(known);
        }
        List<SiteEntry> unread = all.subList(known.manifests().size(), all.size());
        ManifestIndex index = unread.isEmpty()
                ? known.index()
                : known.index().plus(each -> unread.forEach(manifest -> manifests.forEachLine(manifest, each)));
        last = new Reading(all, index);
        return index;
    }

    private Optional<Reading> newestSum(SiteReader store, ManifestFiles manifests) {
        List<SiteEntry> all = manifests.oldestFirst();
        for (SiteEntry sum : Lists.reverse(ManifestFiles.filesIn(store, SUMS))) {
            long count = Long.parseLong(sum.path().name().substring(0, 12));
            if (count <= all.size() && sum.path().equals(sumOf(all.subList(0, (int) count)))) {
                return Optional.of(new Reading(
                        all.subList(0, (int) count),
                        ManifestIndex.EMPTY.plus(each -> manifests.forEachLine(sum, each))));
            }
        }
        return Optional.empty();
    }

    private void sumUp(SiteReader store, SitePublisher publisher, ManifestFiles manifests, Receipt receipt) {
        List<SiteEntry> older = ManifestFiles.filesIn(store, SUMS);
        RemotePath name = sumOf(manifests.oldestFirst());
        publisher.write(
                name,
                ManifestFiles.document(receipt, null, ledger(store, manifests).lines()));
        older.stream().filter(sum -> !sum.path().equals(name)).forEach(publisher::remove);
        LOG.debug("Summed up the manifests in {}", name);
    }

    /** The name tells which manifests are in the sum, so one that a slow writer slips in among them is not missed. */
    private static RemotePath sumOf(List<SiteEntry> manifests) {
        String names = manifests.stream().map(SiteEntry::location).collect(Collectors.joining("\n"));
        return SUMS.child(String.format(
                Locale.ROOT, "%012d-%s%s", manifests.size(), DigestNotes.key(names), CommitManifest.SUFFIX));
    }
}
