package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertTimeout;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Event;
import dev.satchel.client.Outbox;
import dev.satchel.client.Progress;
import dev.satchel.client.Satchel;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.link.Direction;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.FaultyLink;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The whole client, from the outbox down, against a real server over a link that fails. */
@Timeout(180)
class BadLinkTest extends Journey {

    @Override
    Map<String, String> clientSettings() {
        return Map.of("outbox.private-copy", "false");
    }

    @Test
    void afterACutAndARestartBothDirectionsRepeatAtMost64MiB() {
        long size = 90L * MIB;
        local.randomFile("large", size, seed);
        for (boolean up : List.of(true, false)) {
            TransactionId id = up ? client.queue(adding("large")) : client.queueDownload(at("large"), downloads);
            Direction direction = up ? link.up() : link.down();
            List<Progress> steps = new CopyOnWriteArrayList<>();
            direction.after(size * 8 / 10, link::goOffline);
            assertThat(deliverUntilItFails(id).bytesSent())
                    .isBetween(size * 8 / 10 - 64 * MIB, size * 8 / 10 + 4 * MIB);
            link.heal();

            client.restart().satchel().subscribe(event -> {
                if (event instanceof Event.Progressed step) {
                    steps.add(step.progress());
                }
            });
            assertCommitted(client.deliver(id));

            assertThat(direction.bytes()).isLessThan(size + 64 * MIB);
            assertThat(steps).isNotEmpty().allMatch(step -> step.bytesDone() <= size);
        }
        assertThat(FileTree.sha256(downloads.resolve("large"))).isEqualTo(FileTree.sha256(local.resolve("large")));
    }

    @Test
    void aClientThatKeepsDeliveringNoticesThatItIsOnlineAgain(@TempDir Path home) {
        local.file("a", "one");
        link.goOffline();
        try (TestClient running = TestClient.in(home).using(link.uri(), server.token())) {
            List<Boolean> online = new CopyOnWriteArrayList<>();
            running.satchel().subscribe(event -> {
                if (event instanceof Event.Reached reached) {
                    online.add(reached.online());
                }
            });
            running.outbox().keepDelivering();
            TransactionId id = running.queue(adding("a"));
            await().atMost(PATIENCE).until(() -> running.inspector().get(id).problem() != null);

            link.heal();

            await().atMost(PATIENCE).untilAsserted(() -> assertThat(online).containsExactly(false, true));
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertCommitted(running.inspector().get(id)));
        }
    }

    @Test
    void theNextTryWaitsAsLongAsTheServerAsks() {
        TransactionId id =
                client.queue(changes -> changes.put(local.file("a", "one").resolve("a"), remote("a")));
        link.once(request -> true, Fault.status(503).with("Retry-After", "2"));
        long began = System.nanoTime();

        assertCommitted(client.deliver(id));
        assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(Duration.ofSeconds(2));
    }

    @Test
    void aCommitWhoseReplyIsLostIsSettledByAsking() {
        link.once(request -> request.pathEndsWith("/commit"), Fault.loseReply());
        link.once(request -> request.pathEndsWith("/commit"), Fault.gatewayTimeout());
        local.file("a", "one");

        assertCommitted(client.deliverInBackground(client.queue(adding("a"))).join());
        assertThat(link.faultsStruck()).isEqualTo(2);
        afterCommits(1).hasFile(at("a"), "one");
    }

    @Test
    void anUploadThatTheServerHasExpiredStartsAgainByItself(@TempDir Path data) {
        local.randomFile("a", MIB, seed);
        try (TestServer forgetful = TestServer.startIn(data, Map.of("server.upload-expiry", "1ms"));
                FaultyLink relay = FaultyLink.to(forgetful.uri())) {
            relay.once(
                    request -> request.pathEndsWith("/commit"),
                    new Fault.Before(() -> await().atMost(PATIENCE)
                            .until(() -> forgetful
                                            .running()
                                            .upkeep()
                                            .sweep(true, UpkeepListener.NONE)
                                            .uploadsExpired()
                                    > 0)));

            assertCommitted(client.using(relay.uri(), forgetful.token()).send(adding("a")));
            assertThat(relay.requests())
                    .filteredOn(request -> request.pathEndsWith("/commit"))
                    .hasSize(2);
            forgetful.assertThat().isAtRevision(1).hasFile(at("a"), local.resolve("a"));
        }
    }

    @Test
    void pauseAndCancelDoNotWaitForASilentPeer() {
        local.randomFile("large", 12L * MIB, seed);
        TransactionId id = client.queue(adding("large"));

        CompletableFuture<TransactionInfo> first = deliverIntoSilence(id);
        // The silence would time out only after 30 s.
        assertTimeout(Duration.ofSeconds(10), () -> client.outbox().pause(id));
        assertThat(first.join().state()).isEqualTo(TransactionState.PAUSED);

        link.heal();
        client.outbox().resume(id);
        CompletableFuture<TransactionInfo> second = deliverIntoSilence(id);
        assertTimeout(Duration.ofSeconds(10), () -> client.outbox().rollBack(id));
        assertThat(second.join().state()).isEqualTo(TransactionState.ROLLED_BACK);
        afterCommits(0);
    }

    @Test
    void aPortalLeavesTheQueueAndTheCacheAsTheyWere() {
        server.rival().file(at("theirs"), "one").commit();
        List<Entry> seen = client.browse(here);
        local.file("mine", "two");
        for (Fault portal : List.of(Fault.portalPage(), Fault.portalRedirect())) {
            link.always(request -> true, portal);
            TransactionId id = client.queue(adding("mine"));

            assertStopped(deliverUntilItFails(id), TransactionState.QUEUED, ProblemCode.UNREACHABLE);
            assertThat(client.browse(here)).isEqualTo(seen);
            client.outbox().rollBack(id);
            link.heal();
        }
    }

    @Test
    void aRefusalHalfwayBlocksForASignInAndKeepsTheProgress() {
        local.randomFile("large", 20L * MIB, seed);
        AtomicInteger requests = new AtomicInteger();
        link.always(request -> request.pathEndsWith("/chunks") && requests.incrementAndGet() > 6, Fault.status(401));

        TransactionInfo blocked = client.send(adding("large"));
        assertStopped(blocked, TransactionState.BLOCKED, ProblemCode.UNAUTHORIZED);
        assertThat(blocked.bytesSent()).isPositive();
        link.heal();
        long before = link.up().bytes();

        assertCommitted(client.deliver(blocked.id()));
        assertThat(link.up().bytes() - before).isLessThan(20L * MIB - blocked.bytesSent() + 100_000);
    }

    @Test
    void aProxyThatHangsUpOnLargeRequestsIsOutlasted() {
        local.randomFile("large", 14L * MIB, seed);
        link.always(request -> request.length() > MIB, new Fault.CutRequest(1000));

        assertCommitted(
                client.deliverInBackground(client.queue(adding("large"))).join());
        assertThat(link.faultsStruck()).isPositive();
    }

    private CompletableFuture<TransactionInfo> deliverIntoSilence(TransactionId id) {
        CountDownLatch silent = new CountDownLatch(1);
        link.up().after(2L * MIB, () -> {
            link.stall();
            silent.countDown();
        });
        CompletableFuture<TransactionInfo> delivery = client.deliverInBackground(id);
        Io.run(silent::await);
        return delivery;
    }

    private TransactionInfo deliverUntilItFails(TransactionId id) {
        Cancellation stop = new Cancellation();
        try (Satchel.Subscription subscription = client.satchel().subscribe(event -> {
            if (event instanceof Event.Changed changed && changed.transaction().problem() != null) {
                stop.cancel();
            }
        })) {
            return client.outbox().deliver(id, Outbox.Patience.BRIEF, stop);
        }
    }
}
