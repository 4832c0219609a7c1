package dev.satchel.testkit.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.server.config.ServerSettings;
import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One run. The seed fixes the order of the stories and the faults; how they fall against each other is the machine's. */
final class FaultRun implements AutoCloseable {
    private static final List<String> USERS = List.of("ann", "bob", "cy");
    private static final Pattern CHOSEN_STORIES = Pattern.compile(System.getProperty("stories", ""));
    /** Every run deals this many of the site's mishaps, and then a restore. */
    private static final int GRAVEST = 6;

    private final Site site;
    private final long seed;
    private final Ledger ledger = new Ledger();
    private final Pace pace;
    private final ServerProbe server;
    private final Auditor auditor;
    private final Operator operator;
    private final FaultyLink mistyped;
    private final List<User> users;
    private final Object serverFaults = new Object();
    private volatile boolean over;

    FaultRun(Site site, Path folder, long seed, Supplier<List<String>> javaOptions) {
        this.site = site;
        this.seed = seed;
        this.pace = new Pace(seed);
        this.server = new ServerProbe(site.uri(), TestServer.TOKEN);
        this.auditor = new Auditor(server, ledger, pace);
        this.mistyped = FaultyLink.to(site.uri());
        mistyped.goOffline();
        SplittableRandom random = new SplittableRandom(seed);
        this.users = USERS.stream()
                .map(folder::resolve)
                .map(own -> new User(
                        own, new ClientDriver(own, site.uri(), pace, javaOptions), ledger, pace, random.split()))
                .toList();
        this.operator = new Operator(site, folder.resolve("operator"), ledger, pace);
    }

    /** @param warmedUp is run once every story has been begun */
    void run(int faults, Runnable warmedUp) {
        users.forEach(user -> user.client.program.start());
        site.servers().forEach(node -> node.program().awaitReady());
        users.forEach(user -> user.client.program.awaitReady());

        List<Story> kinds = stories();
        Deck<Story> stories = new Deck<>(kinds, Story::weight, seed);
        BooleanSupplier allBegun = () -> stories.dealt() >= kinds.size();
        Deck<Mishap> mishaps = new Deck<>(mishaps(), Mishap::weight, seed);
        CompletableFuture<Void> watching = pace.begin("reader", auditor::watch);
        List<CompletableFuture<Void>> working = new ArrayList<>();
        users.forEach(user -> working.add(pace.begin(user.name, () -> user.work(stories, () -> over))));
        working.add(pace.begin("warm-up", () -> {
            pace.idleUntil(allBegun);
            warmedUp.run();
        }));
        try {
            pace.forEach(users, user -> {
                sabotage(user, mishaps, faults);
                while (!allBegun.getAsBoolean()) {
                    user.workUntil(Demand.ANY_WORK, allBegun);
                }
            });
            over = true;
            pace.awaitAll(working);
            auditor.stop();
            pace.awaitAll(List.of(watching));
            audit();
        } finally {
            pace.report();
        }
    }

    @Override
    public void close() {
        pace.abandon();
        users.forEach(User::close);
        mistyped.close();
        operator.close();
    }

    private List<Story> stories() {
        return Stream.of(
                        List.of(
                                new Story("changes files", 12, user -> user.everyday.upload(1000)),
                                new Story("downloads", 1, user -> user.everyday.downloadOwnFiles())),
                        new PackStories(operator, site, auditor, ledger, pace).all(),
                        new CardStories(operator, pace, mistyped.uri()).all(),
                        new RivalStories(operator).all(),
                        HomeStories.all())
                .flatMap(List::stream)
                .filter(story -> CHOSEN_STORIES.matcher(story.name()).find())
                .toList();
    }

    private List<Mishap> mishaps() {
        List<Mishap> all = new ArrayList<>(site.mishaps(new Saboteur(site.servers(), auditor)));
        all.add(GRAVEST, new ServerRestore(site, users, operator, auditor, ledger, pace).mishap());
        return all;
    }

    /** Each user has one fault waiting for them at a time, and the servers have one among them. */
    private void sabotage(User user, Deck<Mishap> mishaps, int faults) {
        SplittableRandom random = new SplittableRandom(seed * USERS.size() + users.indexOf(user));
        while (pace.faults() < faults || mishaps.dealt() <= GRAVEST) {
            Mishap mishap = mishaps.deal();
            synchronized (mishap.onServer() ? serverFaults : user) {
                if (mishap.strike().at(user, random)) {
                    pace.struck(mishap.name());
                }
            }
            // Half of the faults get a recovery to themselves. The others are struck again while they recover.
            if (random.nextBoolean()) {
                user.awaitEndOfTurn();
            }
        }
    }

    private void audit() {
        pace.forEach(users, User::checkNothingIsLeft);
        users.forEach(User::collectSavedFiles);
        operator.sweep();
        auditor.checkAllAgain();
        ledger.checkAgainst(pace.persist("reading the log", server::log));
        assertThat(operator.verify(false))
                .as("faults that the server finds in itself")
                .isZero();

        assertThat(site.storedBytes()).isPositive();
        operator.deleteFolders(folder -> true);
        operator.sweepWith(ServerSettings.RETENTION);
        assertThat(site.storedBytes()).as("leftover bytes").isZero();
    }
}
