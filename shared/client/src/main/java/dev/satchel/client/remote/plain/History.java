package dev.satchel.client.remote.plain;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import dev.satchel.client.publish.Manifest;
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

/** Keeps the {@link Ledger} of one site up to date, reading each manifest once. Safe from any thread. */
final class History {
    /** Holds the sum of all manifests up to one of them, so that a new process need not read them all. */
    private static final RemotePath SUMS = Manifest.HOME.child("sums");

    private static final int SUM_EVERY = 16;
    private static final Logger LOG = LoggerFactory.getLogger(History.class);

    private record Reading(List<Stored> manifests, Ledger ledger) {}

    private final Map<Stored, Optional<Receipt>> heads = new ConcurrentHashMap<>();
    private volatile Reading last = new Reading(List.of(), Ledger.EMPTY);

    Ledger ledger(Store store) {
        return ledger(store, new Manifests(store));
    }

    List<Receipt> log(Store store, @Nullable Receipt after, int limit) {
        Manifests manifests = new Manifests(store);
        List<Stored> all = manifests.oldestFirst();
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
    void record(Store store, Publisher publisher, Manifests manifests, Receipt receipt, Document manifest) {
        int count = manifests.oldestFirst().size();
        if (count > 0 && count % SUM_EVERY == 0) {
            sumUp(store, publisher, manifests, receipt);
        }
        publisher.write(manifests.nextName(receipt.transaction()), manifest);
    }

    Ledger ledger(Store store, Manifests manifests) {
        List<Stored> all = manifests.oldestFirst();
        Reading known = last;
        if (known.manifests().size() > all.size()
                || !all.subList(0, known.manifests().size()).equals(known.manifests())) {
            known = new Reading(List.of(), Ledger.EMPTY);
        }
        if (all.size() - known.manifests().size() > SUM_EVERY) {
            known = newestSum(store, manifests).orElse(known);
        }
        List<Stored> unread = all.subList(known.manifests().size(), all.size());
        Ledger ledger = unread.isEmpty()
                ? known.ledger()
                : known.ledger().plus(each -> unread.forEach(manifest -> manifests.forEachLine(manifest, each)));
        last = new Reading(all, ledger);
        return ledger;
    }

    private Optional<Reading> newestSum(Store store, Manifests manifests) {
        List<Stored> all = manifests.oldestFirst();
        for (Stored sum : Lists.reverse(Manifests.filesIn(store, SUMS))) {
            long count = Long.parseLong(sum.path().name().substring(0, 12));
            if (count <= all.size() && sum.path().equals(sumOf(all.subList(0, (int) count)))) {
                return Optional.of(new Reading(
                        all.subList(0, (int) count), Ledger.EMPTY.plus(each -> manifests.forEachLine(sum, each))));
            }
        }
        return Optional.empty();
    }

    private void sumUp(Store store, Publisher publisher, Manifests manifests, Receipt receipt) {
        List<Stored> older = Manifests.filesIn(store, SUMS);
        RemotePath name = sumOf(manifests.oldestFirst());
        publisher.write(
                name, Manifests.document(receipt, null, ledger(store, manifests).lines()));
        older.stream().filter(sum -> !sum.path().equals(name)).forEach(publisher::remove);
        LOG.debug("Summed up the manifests in {}", name);
    }

    /** The name tells which manifests are in the sum, so one that a slow writer slips in among them is not missed. */
    private static RemotePath sumOf(List<Stored> manifests) {
        String names = manifests.stream().map(Stored::location).collect(Collectors.joining("\n"));
        return SUMS.child(
                String.format(Locale.ROOT, "%012d-%s%s", manifests.size(), Digests.key(names), Manifest.SUFFIX));
    }
}
