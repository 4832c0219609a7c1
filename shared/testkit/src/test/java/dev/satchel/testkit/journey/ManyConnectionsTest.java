package dev.satchel.testkit.journey;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Finding;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Transfers over a link on which one connection carries little, as each has a small window. */
@Timeout(180)
class ManyConnectionsTest extends Journey {
    private static final Shape NARROW = new Shape(0, Duration.ofMillis(40), 32 << 10);

    @Test
    void aLargeFileCrossesOnManyConnectionsAndItsTimelineSaysSo() throws IOException {
        local.randomFile("large", 40L * MIB, seed);
        link.shape(NARROW);
        long packsBefore = packs();

        TransactionInfo sent = client.send(local.resolve("large"), here);
        TransactionInfo got = client.get(at("large"), downloads);

        assertThat(downloads.resolve("large")).hasSameBinaryContentAs(local.resolve("large"));
        for (TransactionInfo each : List.of(sent, got)) {
            assertThat(client.inspector().timeline(each.id()))
                    .anySatisfy(moment -> assertThat(moment.cause())
                            .containsPattern("round trip \\d+ ms; .* on one connection, .* on \\d+"));
        }
        assertThat(packs() - packsBefore)
                .isLessThan(link.requests().stream()
                        .filter(request -> request.pathEndsWith("/chunks"))
                        .count());
    }

    @Test
    void manySmallFilesArriveWholeThoughOneOfTheirPagesIsLost() {
        local.randomFile("first", 12L * MIB, seed);
        for (int i = 0; i < 4000; i++) {
            local.file("many/" + i, "file " + i + " of " + seed);
        }
        link.shape(NARROW);
        link.once(request -> request.pathEndsWith("/changes"), Fault.status(502));

        client.send(local.root(), here);

        assertThat(link.faultsStruck()).isEqualTo(1);
        link.shape(Shape.UNLIMITED);
        client.get(at("local"), downloads);
        assertThat(FileTree.at(downloads.resolve("local")).contents()).isEqualTo(local.contents());
    }

    @Test
    void aRequestThatAProxyTurnsAwayIsRepeatedWithinTheAttempt() {
        local.randomFile("large", 6L * MIB, seed);
        link.shape(NARROW);
        AtomicInteger seen = new AtomicInteger();
        link.once(request -> request.pathEndsWith("/chunks") && seen.incrementAndGet() == 6, Fault.status(503));

        TransactionInfo sent = client.send(local.resolve("large"), here);

        assertThat(link.faultsStruck()).isEqualTo(1);
        assertThat(client.inspector().timeline(sent.id())).allMatch(moment -> moment.problem() == null);
    }

    @Test
    void theDoctorMeasuresBothWaysAndStoresNothing() throws IOException {
        long packsBefore = packs();

        List<Finding> findings =
                client.satchel().support().measureSpeed(new RemoteAddress(link.uri()), Cancellation.never());

        assertThat(findings)
                .extracting(Finding::text)
                .satisfiesExactly(
                        up -> assertThat(up).startsWith("Up: ").contains("on one connection"),
                        down -> assertThat(down).startsWith("Down: ").contains("on one connection"));
        assertThat(link.up().bytes() + link.down().bytes()).isBetween(1L * MIB, 300L * MIB);
        assertThat(packs()).isEqualTo(packsBefore);
    }

    private long packs() throws IOException {
        try (Stream<Path> files = Files.walk(server.data().resolve("packs"))) {
            return files.filter(Files::isRegularFile).count();
        }
    }
}
