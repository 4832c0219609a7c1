package dev.satchel.testkit.faults;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.FaultyLink;
import dev.satchel.testkit.link.SeenRequest;
import dev.satchel.testkit.process.Program;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Makes the mishaps of processes, links and disks. Each picks its moment by the seed. */
record Saboteur(List<ServerNode> servers, Auditor auditor) {
    /** A fault that costs a start of Java, or seconds of waiting. */
    private static final int RARE = 1;

    private static final int SOMETIMES = 2;
    private static final int OFTEN = 5;

    Mishap killServer(Moment moment) {
        return strikeServer("server killed ", moment, Program::kill);
    }

    Mishap cutServersPower(Moment moment) {
        return strikeServer("server's power cut ", moment, Program::cutPower);
    }

    Mishap loseCommitsReply() {
        return once("commit's reply lost", OFTEN, Demand.ANY_WORK, Moment.COMMIT, random -> Fault.loseReply());
    }

    List<Mishap> ofServersDisk() {
        return ofDisk("server", true, user -> servers.get(0).program());
    }

    List<Mishap> ofClientsAndLinks() {
        List<Mishap> all = new ArrayList<>(List.of(
                strikeClient("client's power cut ", Moment.AFTER_COMMIT, Program::cutPower),
                once(
                        "upload cut",
                        OFTEN,
                        Demand.ANY_WORK,
                        Moment.contentOver(0),
                        random -> new Fault.CutRequest(random.nextInt(200_000))),
                once(
                        "504 for a commit that succeeded",
                        OFTEN,
                        Demand.ANY_WORK,
                        Moment.COMMIT,
                        random -> Fault.gatewayTimeout()),
                once(
                        "byte of an upload damaged",
                        OFTEN,
                        Demand.ANY_WORK,
                        Moment.contentOver(4000),
                        random -> new Fault.CorruptRequest(random.nextInt(4000))),
                once(
                        "download cut",
                        SOMETIMES,
                        Demand.DOWNLOAD,
                        Moment.FETCH,
                        random -> new Fault.CutReply(random.nextInt(1000))),
                once(
                        "byte of a download damaged",
                        SOMETIMES,
                        Demand.DOWNLOAD,
                        Moment.FETCH,
                        random -> new Fault.CorruptReply(random.nextInt(600, 1000))),
                once(
                        "413 from a proxy",
                        RARE,
                        Demand.LARGE_UPLOAD,
                        Moment.contentOver(1 << 20),
                        random -> Fault.status(413)),
                once(
                        "portal's page or redirect",
                        OFTEN,
                        Demand.ANY_WORK,
                        request -> true,
                        random -> random.nextBoolean() ? Fault.portalPage() : Fault.portalRedirect()),
                once("commit held up for seconds", RARE, Demand.ANY_WORK, Moment.COMMIT, random -> {
                    long millis = random.nextInt(3000, 6000);
                    return new Fault.Before(() -> Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(millis)));
                }),
                forAWhile("link offline", OFTEN, FaultyLink::goOffline, 1000),
                forAWhile("link silent", RARE, FaultyLink::stall, 6000),
                strikeClient("client killed ", Moment.MID_UPLOAD, Program::kill),
                strikeClient("client killed ", Moment.MID_COMMIT, Program::kill),
                strikeClient("client's power cut ", Moment.MID_DOWNLOAD, Program::cutPower),
                strikeClient("client's power cut ", Moment.ANY, Program::cutPower)));
        all.addAll(ofDisk("client", false, user -> user.client.program));
        return all;
    }

    /** Does something of the site's own at a moment of one server's work. */
    Mishap at(Moment moment, String name, Runnable blow) {
        return new Mishap(
                name + " " + moment.words,
                RARE,
                true,
                (user, random) -> strike(user, pick(servers, random).door(), moment, random, blow));
    }

    private Mishap strikeServer(String name, Moment moment, Consumer<Program> blow) {
        return new Mishap(name + moment.words, RARE, true, (user, random) -> {
            ServerNode server = pick(servers, random);
            boolean struck = strikeProcess(user, server.program(), server.door(), moment, random, blow);
            auditor.doubtWhatWasRead();
            return struck;
        });
    }

    private static Mishap strikeClient(String name, Moment moment, Consumer<Program> blow) {
        return new Mishap(
                name + moment.words,
                RARE,
                false,
                (user, random) -> strikeProcess(user, user.client.program, user.client.link, moment, random, blow));
    }

    private static boolean strikeProcess(
            User user,
            Program program,
            FaultyLink link,
            Moment moment,
            SplittableRandom random,
            Consumer<Program> blow) {
        boolean struck = strike(user, link, moment, random, () -> {
            blow.accept(program);
            link.cut();
        });
        program.start();
        program.awaitReady();
        return struck;
    }

    private static boolean strike(User user, FaultyLink link, Moment moment, SplittableRandom random, Runnable blow) {
        AtomicBoolean spent = new AtomicBoolean();
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        moment.arm(link, random, () -> {
            if (!spent.getAndSet(true)) {
                done.completeAsync(
                                () -> {
                                    blow.run();
                                    return true;
                                },
                                Runnable::run)
                        .join();
            }
        });
        user.workUntil(moment == Moment.MID_DOWNLOAD ? Demand.DOWNLOAD : Demand.ANY_WORK, spent::get);
        boolean struck = spent.getAndSet(true) && done.join();
        link.heal();
        return struck;
    }

    private static Mishap once(
            String name,
            int weight,
            Demand work,
            Predicate<SeenRequest> matches,
            Function<SplittableRandom, Fault> fault) {
        return new Mishap(name, weight, false, (user, random) -> {
            FaultyLink link = user.client.link;
            int before = link.faultsStruck();
            link.once(matches, fault.apply(random));
            boolean struck = user.workUntil(work, () -> link.faultsStruck() > before);
            link.heal();
            return struck;
        });
    }

    private static Mishap forAWhile(String name, int weight, Consumer<FaultyLink> fault, int mostMillis) {
        return new Mishap(name, weight, false, (user, random) -> {
            FaultyLink link = user.client.link;
            Duration time = Duration.ofMillis(random.nextInt(mostMillis));
            // At these moments a request is under way.
            List<Moment> moments = List.of(Moment.MID_UPLOAD, Moment.AFTER_COMMIT, Moment.MID_DOWNLOAD);
            return strike(user, link, pick(moments, random), random, () -> {
                fault.accept(link);
                Uninterruptibles.sleepUninterruptibly(time);
            });
        });
    }

    private static List<Mishap> ofDisk(String owner, boolean onServer, Function<User, Program> victim) {
        int weight = onServer ? RARE : SOMETIMES;
        return List.of(
                new Mishap(
                        owner + "'s disk full",
                        weight,
                        onServer,
                        (user, random) -> strikeDisk(
                                user,
                                victim.apply(user),
                                random,
                                program -> program.fillDiskAfter(random.nextInt(200_000)))),
                new Mishap(
                        owner + "'s disk failing",
                        weight,
                        onServer,
                        (user, random) -> strikeDisk(user, victim.apply(user), random, Program::failDisk)));
    }

    private static boolean strikeDisk(User user, Program program, SplittableRandom random, Consumer<Program> fault) {
        int enough = program.diskRefusals() + random.nextInt(1, 4);
        fault.accept(program);
        boolean struck = user.workUntil(Demand.ANY_WORK, () -> program.diskRefusals() >= enough);
        program.healDisk();
        return struck;
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
