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
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Makes the mishaps. Each picks its victim and its moment by the seed. */
record Saboteur(List<ServerNode> servers, List<User> users, Auditor auditor, Pace pace, SplittableRandom random) {
    Mishap killServer(Moment moment) {
        return new Mishap("server killed " + moment.words, () -> strikeServer(moment, Program::kill));
    }

    Mishap cutServersPower(Moment moment) {
        return new Mishap("server's power cut " + moment.words, () -> strikeServer(moment, Program::cutPower));
    }

    Mishap loseCommitsReply() {
        return once("commit's reply lost", Moment.COMMIT, Fault::loseReply);
    }

    List<Mishap> ofServersDisk() {
        return ofDisk("server", () -> pick(servers).program());
    }

    List<Mishap> ofClientsAndLinks() {
        List<Mishap> all = new ArrayList<>(List.of(
                strikeClient("client's power cut ", Moment.AFTER_COMMIT, Program::cutPower),
                once("upload cut", Moment.contentOver(0), () -> new Fault.CutRequest(random.nextInt(500_000))),
                once("504 for a commit that succeeded", Moment.COMMIT, Fault::gatewayTimeout),
                once(
                        "byte of an upload damaged",
                        Moment.contentOver(50_000),
                        () -> new Fault.CorruptRequest(random.nextInt(1000, 50_000))),
                once("download cut", Moment.FETCH, () -> new Fault.CutReply(random.nextInt(1000))),
                once(
                        "byte of a download damaged",
                        Moment.FETCH,
                        () -> new Fault.CorruptReply(random.nextInt(600, 1000))),
                once("413 from a proxy", Moment.contentOver(1 << 20), () -> Fault.status(413)),
                once(
                        "portal's page or redirect",
                        request -> true,
                        () -> pick(List.of(Fault.portalPage(), Fault.portalRedirect()))),
                once("commit held up for seconds", Moment.COMMIT, () -> {
                    long millis = random.nextInt(3000, 6000);
                    return new Fault.Before(() -> Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(millis)));
                }),
                forAWhile("link offline", FaultyLink::goOffline, 2000),
                forAWhile("link silent", FaultyLink::stall, 6000),
                strikeClient("client killed ", Moment.MID_UPLOAD, Program::kill),
                strikeClient("client killed ", Moment.MID_COMMIT, Program::kill),
                strikeClient("client's power cut ", Moment.MID_DOWNLOAD, Program::cutPower),
                strikeClient("client's power cut ", Moment.ANY, Program::cutPower)));
        all.addAll(ofDisk("client", () -> pick(users).client));
        return all;
    }

    /** Does something of the site's own at a moment of one server's work. */
    Mishap at(Moment moment, String name, Runnable blow) {
        return new Mishap(name + " " + moment.words, () -> strike(pick(servers).door(), moment, blow));
    }

    private boolean strikeServer(Moment moment, Consumer<Program> blow) {
        ServerNode server = pick(servers);
        boolean struck = strikeProcess(server.program(), server.door(), moment, blow);
        auditor.doubtWhatWasRead();
        return struck;
    }

    private Mishap strikeClient(String name, Moment moment, Consumer<Program> blow) {
        return new Mishap(name + moment.words, () -> {
            User user = pick(users);
            return strikeProcess(user.client, user.link, moment, blow);
        });
    }

    private boolean strikeProcess(Program program, FaultyLink link, Moment moment, Consumer<Program> blow) {
        boolean struck = strike(link, moment, () -> {
            blow.accept(program);
            link.cut();
        });
        program.start();
        program.awaitReady();
        return struck;
    }

    private boolean strike(FaultyLink link, Moment moment, Runnable blow) {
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
        pace.workUntil(spent::get);
        boolean struck = spent.getAndSet(true) && done.join();
        link.heal();
        return struck;
    }

    private Mishap once(String name, Predicate<SeenRequest> matches, Supplier<Fault> fault) {
        return new Mishap(name, () -> {
            FaultyLink link = pick(users).link;
            int before = link.faultsStruck();
            link.once(matches, fault.get());
            boolean struck = pace.workUntil(() -> link.faultsStruck() > before);
            link.heal();
            return struck;
        });
    }

    private Mishap forAWhile(String name, Consumer<FaultyLink> fault, int mostMillis) {
        return new Mishap(name, () -> {
            FaultyLink link = pick(users).link;
            Duration time = Duration.ofMillis(random.nextInt(mostMillis));
            return strike(link, pick(List.of(Moment.values())), () -> {
                fault.accept(link);
                Uninterruptibles.sleepUninterruptibly(time);
            });
        });
    }

    private List<Mishap> ofDisk(String owner, Supplier<Program> victim) {
        return List.of(
                new Mishap(
                        owner + "'s disk full",
                        () -> strikeDisk(victim.get(), program -> program.fillDiskAfter(random.nextInt(200_000)))),
                new Mishap(owner + "'s disk failing", () -> strikeDisk(victim.get(), Program::failDisk)));
    }

    private boolean strikeDisk(Program program, Consumer<Program> fault) {
        int enough = program.diskRefusals() + random.nextInt(1, 4);
        fault.accept(program);
        boolean struck = pace.workUntil(() -> program.diskRefusals() >= enough);
        program.healDisk();
        return struck;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
