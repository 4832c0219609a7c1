package dev.satchel.testkit.pipeline;

import static dev.satchel.testkit.pipeline.Shipment.random;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.chunk.Chunker;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest extends PipelineFixture {
    @Test
    void filesOfEverySizeGoUpAndComeBack() {
        int[] sizes = {0, 1, Chunker.MIN_BYTES, Chunker.MIN_BYTES + 1, Chunker.MAX_BYTES + 1, MIB, 20 * MIB, 0, 7};
        Shipment shipment = new Shipment();
        for (int i = 0; i < sizes.length; i++) {
            shipment.file("sizes/" + i, random(i, sizes[i]));
        }

        shipment.deliverTo(remote);
        List<Basket> baskets = basketsFor("sizes");
        Tally down = download(baskets);

        for (int i = 0; i < sizes.length; i++) {
            assertThat(Sha256.of(baskets.get(i).bytes.toByteArray())).isEqualTo(Sha256.of(random(i, sizes[i])));
        }
        assertThat(List.of(shipment.tally, down)).allSatisfy(tally -> {
            assertThat(tally.total()).isEqualTo(IntStream.of(sizes).sum());
            assertThat(tally.finished).hasValue(sizes.length);
            assertThat(tally.throttled).hasValueGreaterThan(20 * MIB);
        });
    }

    @Test
    void manySmallFilesShareRequests() {
        Shipment shipment = new Shipment();
        for (int i = 0; i < 4000; i++) {
            shipment.file("many/" + i, random(1000 + i, 100));
        }

        shipment.deliverTo(remote);
        List<Basket> baskets = basketsFor("many");
        download(baskets);

        assertThat(baskets).hasSize(4000);
        assertThat(link.requests()).hasSizeLessThan(25).anyMatch(request -> request.pathEndsWith("/changes"));
    }

    @Test
    void textIsCompressedOnASlowLinkInBothDirections() {
        link.shape(Shape.of(4 * MIB, Duration.ZERO));
        byte[] sheet = new SplittableRandom(60)
                .ints(200_000, 0, 100_000)
                .mapToObj(number -> "2024-05-01,north crew,sensor," + number + "\n")
                .collect(joining())
                .getBytes(UTF_8);

        new Shipment()
                .file("mixed/noise", random(61, MIB))
                .file("mixed/sheet", sheet)
                .deliverTo(remote);
        Tally down = download(basketsFor("mixed"));

        assertThat(down.moved).hasValue((long) MIB + sheet.length);
        assertThat(link.up().bytes()).isLessThan(MIB + sheet.length / 4);
        assertThat(link.down().bytes()).isLessThan(MIB + sheet.length / 4);
    }

    @Test
    void aChunkThatRepeatsIsSentOnce() {
        Shipment shipment =
                new Shipment().file("same/zeros", new byte[24 * MIB]).file("same/more zeros", new byte[8 * MIB]);

        shipment.deliverTo(remote);

        assertThat(link.up().bytes()).isLessThan(MIB);
        assertThat(shipment.tally.total()).isEqualTo(32 * MIB);
        download(basketsFor("same"));
    }

    @Test
    void anInsertionCostsLittleInEitherDirectionAndACopyNextToNothing(@TempDir Path folder) throws IOException {
        byte[] before = random(20, 24 * MIB);
        byte[] after = ByteBuffer.allocate(before.length + 1024)
                .put(before, 0, 12 * MIB)
                .put(random(21, 1024))
                .put(before, 12 * MIB, 12 * MIB)
                .array();
        new Shipment().file("delta/before", before).deliverTo(remote);
        long sent = link.up().bytes();

        new Shipment().file("delta/copy", before).deliverTo(remote);
        assertThat(link.up().bytes() - sent).isLessThan(20_000);
        new Shipment().file("delta/after", after).deliverTo(remote);
        assertThat(link.up().bytes() - sent).isLessThan(MIB);

        List<Basket> baskets = basketsFor("delta/after");
        baskets.get(0).olderCopy = Files.write(folder.resolve("before"), before);
        assertThat(download(baskets).spared).hasValueGreaterThan(23 * MIB);
        assertThat(link.down().bytes()).isLessThan(MIB);
    }

    @Test
    void anOlderCopyThatChangesMeanwhileIsNotTrusted(@TempDir Path folder) throws IOException {
        byte[] content = random(30, 2 * MIB);
        new Shipment().file("shifting", content).deliverTo(remote);
        List<Basket> baskets = basketsFor("shifting");
        Path older = Files.write(folder.resolve("older"), Arrays.copyOfRange(content, 1, content.length));
        baskets.get(0).olderCopy = older;
        link.once(
                request -> request.pathEndsWith("/fetch"),
                new Fault.Before(() -> link.once(
                        request -> request.pathEndsWith("/fetch"),
                        new Fault.Before(() -> Io.run(() -> Files.write(older, new byte[2 * MIB]))))));

        assertThat(download(baskets).spared).hasValue(0);
    }

    @Test
    void publishingReportsWhatEachPathNowHolds() {
        probe.rival().file("report/old", "one").commit();
        probe.rival().label("report/old", "crew", "north").commit();
        RemotePath old = RemotePath.of("report/old");
        Version seen = remote.stat(old, null, Cancellation.never())
                .orElseThrow()
                .entry()
                .version();
        Shipment shipment = new Shipment().file("report/new", random(40, 10));
        shipment.changes.add(new Change.Append<>(old, seen, shipment.content(" two".getBytes(UTF_8)), Metadata.NONE));
        UploadDelivery delivery = shipment.attempt();
        List<Entry> results = new ArrayList<>();

        remote.stage(delivery);
        Receipt receipt = remote.publish(delivery, results::add);

        Map<String, Entry> held = probe.entries(receipt.revision());
        assertThat(results).containsExactlyInAnyOrder(held.get("report/new"), held.get("report/old"));
        assertThat(remote.versions(old, Cancellation.never()))
                .extracting(version -> version.entry().size())
                .containsExactly(7L, 3L, 3L);
        assertThat(remote.log(null, 1, Cancellation.never())).containsExactly(receipt);
    }

    @Test
    void anAbortWinsOnlyBeforeTheCommit() {
        Shipment late = new Shipment().file("abort/late", random(50, 10));
        Shipment early = new Shipment().file("abort/early", random(51, 10));
        Receipt receipt = late.deliverTo(remote);
        remote.stage(early.attempt());

        assertThat(remote.abort(late.attempt())).contains(receipt);
        assertThat(remote.abort(early.attempt())).isEmpty();
        assertFails(ProblemCode.ABORTED, () -> remote.publish(early.attempt(), entry -> {}));
    }
}
