package dev.satchel.testkit.faults;

import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.TestServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One run. The seed fixes the transactions and the faults; how they fall against each other is the machine's. */
final class FaultRun implements AutoCloseable {
    private static final List<String> USERS = List.of("ann", "bob", "cy");

    private final Site site;
    private final long seed = Long.getLong("seed", 1);
    private final SplittableRandom random = new SplittableRandom(seed);
    private final Ledger ledger = new Ledger();
    private final Pace pace = new Pace();
    private final ServerProbe server;
    private final Watcher watcher;
    private final List<User> users;
    private final Map<String, Integer> struck = new TreeMap<>();

    FaultRun(Site site, Path folder) {
        this.site = site;
        this.server = new ServerProbe(site.uri(), TestServer.TOKEN);
        this.watcher = new Watcher(server, ledger, pace);
        this.users = USERS.stream()
                .map(name -> new User(name, folder.resolve(name), site.uri(), ledger, pace, random.split()))
                .toList();
    }

    /** @param usualFaults how many, unless the property {@code faults} says otherwise */
    void run(int usualFaults) {
        long start = System.nanoTime();
        users.forEach(user -> user.client.start());
        site.servers().forEach(node -> node.program().awaitReady());
        users.forEach(user -> user.client.awaitReady());
        CompletableFuture<Void> watching = pace.begin("reader", watcher::watch);
        List<CompletableFuture<Void>> working =
                users.stream().map(user -> pace.begin("user", user::work)).toList();
        try {
            sabotage(Integer.getInteger("faults", usualFaults));
            pace.finish();
            awaitAll(working);
            watcher.stop();
            awaitAll(List.of(watching));
            audit();
        } finally {
            report(Duration.ofNanos(System.nanoTime() - start));
        }
    }

    @Override
    public void close() {
        pace.abandon();
        users.forEach(User::close);
    }

    /** Deals every kind in turn, first in the site's order and then shuffled. */
    private void sabotage(int faults) {
        List<Mishap> deck =
                new ArrayList<>(site.mishaps(new Saboteur(site.servers(), users, watcher, pace, random.split())));
        Random shuffler = new Random(seed);
        for (int dealt = 0, count = 0; count < faults; dealt++) {
            if (dealt > 0 && dealt % deck.size() == 0) {
                Collections.shuffle(deck, shuffler);
            }
            Mishap mishap = deck.get(dealt % deck.size());
            if (mishap.strike().getAsBoolean()) {
                struck.merge(mishap.name(), 1, Integer::sum);
                System.out.printf("Fault %d at revision %d: %s%n", ++count, ledger.newest(), mishap.name());
            }
            // Two faults in three get a recovery to themselves; the third is struck again while it recovers.
            if (shuffler.nextInt(3) > 0) {
                long goal = ledger.newest() + 2;
                pace.workUntil(() -> ledger.newest() >= goal);
            }
        }
    }

    private void awaitAll(List<CompletableFuture<Void>> threads) {
        pace.until("all to finish", () -> threads.stream().allMatch(CompletableFuture::isDone));
        threads.forEach(CompletableFuture::join);
    }

    private void audit() {
        users.forEach(User::checkNothingIsLeft);
        watcher.look();
        ledger.checkAgainst(pace.persist("reading the log", server::log));
        watcher.doubtWhatWasRead();
        LongStream.rangeClosed(1, ledger.newest()).forEach(watcher::check);
    }

    private void report(Duration time) {
        System.out.printf("Fault run with seed %d, in %d s%n", seed, time.toSeconds());
        Stream.of(struck, pace.counts())
                .forEach(counts -> counts.forEach((what, count) -> System.out.printf("%7d  %s%n", count, what)));
    }
}
