package dev.satchel.testkit.faults;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.ServerUpkeep;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.server.ServerData;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.storage.settings.Setting;
import dev.satchel.testkit.Rival;
import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Looks after the servers, by the routes that {@code satchel server} uses, and plays the rival. Any thread may call it. */
final class Operator implements AutoCloseable {
    private final Site site;
    private final ServerProbe server;
    private final Ledger ledger;
    private final Pace pace;
    private final Path backup;
    private final TestClient client;

    Operator(Site site, Path folder, Ledger ledger, Pace pace) {
        this.site = site;
        this.server = new ServerProbe(site.uri(), TestServer.TOKEN);
        this.ledger = ledger;
        this.pace = pace;
        this.backup = folder.resolve("backup");
        this.client = TestClient.in(folder.resolve("home")).using(server);
    }

    Path backup() {
        return backup;
    }

    synchronized void backUp() {
        pace.persist("backing up", () -> ServerData.backUp(upkeep(), backup, UpkeepListener.NONE));
        pace.count("backups");
    }

    /** A server with damage may refuse. */
    synchronized void tryToBackUp() {
        pace.persist("backing up", () -> {
            try {
                return ServerData.backUp(upkeep(), backup, UpkeepListener.NONE);
            } catch (SatchelException e) {
                if (e.code() != ProblemCode.CORRUPT_CONTENT) {
                    throw e;
                }
                return e;
            }
        });
        pace.count("backups of a damaged server");
    }

    /** Returns the number of faults that it found. */
    synchronized long verify(boolean repair) {
        pace.count(repair ? "repairs" : "verifies");
        return persist(
                "verifying", () -> upkeep().verify(repair, UpkeepListener.NONE).faults());
    }

    /** Once all content has a sound copy, repairs must leave no fault. */
    void repairUntilSound() {
        for (int repairs = 1; verify(true) > 0; repairs++) {
            assertThat(repairs).as("repairs that have found damage").isLessThan(10);
            if (repairs > 1) {
                // A repair leaves a pack alone that an unfinished upload holds.
                sweepWith(ServerSettings.UPLOAD_EXPIRY);
            }
        }
    }

    synchronized void sweep() {
        persist("sweeping", () -> upkeep().sweep(true, UpkeepListener.NONE));
        pace.count("sweeps");
    }

    /** Expires everyone's uploads, and returns whether this one was among them. */
    synchronized boolean expireUpload(String id) {
        boolean open = isOpen(id);
        sweepWith(ServerSettings.UPLOAD_EXPIRY);
        return open && !isOpen(id);
    }

    /** Deletes these folders at the root. Nobody else may be working, and the reader must have seen every revision. */
    void deleteFolders(Predicate<String> names) {
        Map<String, List<Edit>> folders = ledger.treeAt(ledger.newest()).keySet().stream()
                .map(Edit::delete)
                .collect(groupingBy(edit -> edit.path().split("/")[0]));
        folders.keySet().removeIf(names.negate());
        if (!folders.isEmpty()) {
            Plan plan = new Plan(
                    "clearing out after " + ledger.newest(),
                    folders.values().stream().flatMap(List::stream).toList());
            ledger.planned(plan);
            Rival rival = pace.persist("listing", server::rival);
            folders.keySet().forEach(rival::delete);
            commit(rival, plan);
        }
    }

    /** Sweeps with a span of time, such as the retention, set to nothing. */
    synchronized void sweepWith(Setting<?> span) {
        persist(
                "sweeping with no " + span.key(),
                () -> site.servers().get(0).program().ask("sweep-with-no", span.key()));
        pace.count("sweeps");
    }

    /** The plan may hold only puts. */
    void commitAsRival(Plan plan) {
        commitAsRivals(List.of(plan), () -> {});
    }

    /** Sends the content of each, runs {@code meanwhile}, and commits each. No upload expires in that time. */
    synchronized void commitAsRivals(List<Plan> plans, Runnable meanwhile) {
        Map<Plan, Rival> rivals = new LinkedHashMap<>();
        for (Plan plan : plans) {
            Rival rival = pace.persist("listing", server::rival);
            plan.edits().forEach(put -> rival.file(put.path(), put.piece().bytes()));
            rivals.put(plan, pace.persist("sending " + plan.name(), rival::stage));
        }
        meanwhile.run();
        rivals.forEach((plan, rival) -> commit(rival, plan));
    }

    /** Tries once; empty if the server fails. */
    Optional<Sha256> read(String path) {
        try {
            return Optional.of(server.sha256(path, server.revision()));
        } catch (SatchelException | UncheckedIOException e) {
            return Optional.empty();
        }
    }

    /** @param fault what it means if the server fails with no fault to explain it */
    Sha256 readPersistently(String path, String fault) {
        return pace.persist(fault + ": reading " + path, () -> server.sha256(path, server.revision()));
    }

    @Override
    public void close() {
        client.close();
    }

    private void commit(Rival rival, Plan plan) {
        Receipt receipt = pace.persist("committing " + plan.name(), () -> rival.commit(plan.name()));
        ledger.toldCommitted(plan, receipt.revision().number());
    }

    private boolean isOpen(String id) {
        return pace.persist("listing uploads", () -> client.workspace().admin().uploads(Cancellation.never())).stream()
                .anyMatch(upload -> upload.transaction().equals(id));
    }

    private ServerUpkeep upkeep() {
        return client.workspace().admin().upkeep(Cancellation.never());
    }

    /** The server's own sweep may take the turn from one of these. */
    private <T> T persist(String what, Supplier<T> upkeep) {
        return pace.persist(what, () -> {
            try {
                return upkeep.get();
            } catch (SatchelException e) {
                throw e.code() == ProblemCode.WRONG_STATE ? ProblemCode.UNAVAILABLE.exception("%s", e.getMessage()) : e;
            }
        });
    }
}
