package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.Rival;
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
    private final Auditor auditor;
    private final List<User> users;
    private final Map<String, Integer> struck = new TreeMap<>();

    FaultRun(Site site, Path folder) {
        this.site = site;
        this.server = new ServerProbe(site.uri(), TestServer.TOKEN);
        this.auditor = new Auditor(server, ledger, pace);
        this.users = USERS.stream()
                .map(name -> new User(name, folder.resolve(name), site.uri(), ledger, pace, random.split()))
                .toList();
    }

    void run(int faults) {
        long start = System.nanoTime();
        users.forEach(user -> user.client.start());
        site.servers().forEach(node -> node.program().awaitReady());
        users.forEach(user -> user.client.awaitReady());
        CompletableFuture<Void> watching = pace.begin("reader", auditor::watch);
        List<CompletableFuture<Void>> working =
                users.stream().map(user -> pace.begin("user", user::work)).toList();
        try {
            sabotage(faults);
            pace.finish();
            awaitAll(working);
            auditor.stop();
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
        List<Mishap> deck = new ArrayList<>(
                site.mishaps().apply(new Saboteur(site.servers(), users, auditor, pace, random.split())));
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
            // Half of the faults get a recovery to themselves. The others are struck again while they recover.
            if (shuffler.nextBoolean()) {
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
        auditor.look();
        ledger.checkAgainst(pace.persist("reading the log", server::log));
        sweepKeeping("forever");
        auditor.doubtWhatWasRead();
        LongStream.rangeClosed(1, ledger.newest()).forEach(auditor::check);
        assertThat(site.servers().get(0).program().ask("verify"))
                .as("faults that the server finds in itself")
                .containsExactly("0");
        checkNoBytesOutliveTheirFiles();
    }

    private void checkNoBytesOutliveTheirFiles() {
        assertThat(site.storedBytes()).isPositive();
        Rival remover = pace.persist("listing", server::rival);
        ledger.treeAt(ledger.newest()).keySet().forEach(remover::delete);
        pace.persist("deleting every file", remover::commit);
        sweepKeeping("0s");
        assertThat(site.storedBytes()).as("leftover bytes").isZero();
    }

    private void sweepKeeping(String retention) {
        site.servers().forEach(node -> node.program().ask("retain", retention));
        site.servers().get(0).program().ask("sweep");
    }

    private void report(Duration time) {
        System.out.printf("Fault run with seed %d, in %d s%n", seed, time.toSeconds());
        Stream.of(struck, pace.counts())
                .forEach(counts -> counts.forEach((what, count) -> System.out.printf("%7d  %s%n", count, what)));
    }
}
