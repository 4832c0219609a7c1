package dev.satchel.testkit.load;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.SatchelServer;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import dev.satchel.testkit.protocol.WireTransaction;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** 200 users commit at once, with no retry, so that any error ends the run. {@code docs/operating.md} has the command. */
class CrowdBenchmark {
    private static final int CLIENTS = 200;
    private static final int COMMITS_EACH = Integer.getInteger("commits", 20);
    private static final int FILES = 3;
    private static final int FILE_BYTES = 4096;

    private final Map<String, Sha256> sent = new ConcurrentHashMap<>();
    private final Queue<Receipt> receipts = new ConcurrentLinkedQueue<>();

    @ParameterizedTest
    @MethodSource("dev.satchel.testkit.load.SetUp#chosen")
    @Timeout(value = 1, unit = TimeUnit.HOURS)
    void commitsAtOnce(SetUp setUp, @TempDir Path data) {
        try (SatchelServer server = SatchelServer.start(setUp.in(data))) {
            ProtocolClient admin = new ProtocolClient(server.uri(), TestServer.TOKEN);
            List<ProtocolClient> users = IntStream.range(0, CLIENTS)
                    .mapToObj(i -> admin.newUser("user " + i, TokenRole.WRITE))
                    .toList();
            crowd(users, "warm-up", COMMITS_EACH / 2, new Timings());

            Timings timings = new Timings();
            double seconds = Timings.secondsOf(() -> crowd(users, "timed", COMMITS_EACH, timings));

            assertThat(new HashSet<>(admin.log(null, 1000)).equals(new HashSet<>(receipts)))
                    .as("the log holds each receipt")
                    .isTrue();
            assertThat(admin.info().revision().number()).isEqualTo(receipts.size());
            Map<String, Sha256> listed = admin.list("", null, WireApi.MAX_ITEMS).stream()
                    .filter(entry -> !entry.isFolder())
                    .collect(toMap(entry -> entry.path().toString(), Entry::sha256));
            assertThat(listed.equals(sent)).as("the tree holds each file").isTrue();
            assertThat(server.upkeep().verify(false, UpkeepListener.NONE).faults())
                    .isZero();
            System.out.printf(
                    "%s: %d clients, %.0f commits a second, median %.0f ms, 99th percentile %.0f ms; all %d commits verified%n",
                    setUp,
                    CLIENTS,
                    CLIENTS * COMMITS_EACH / seconds,
                    timings.percentile(50),
                    timings.percentile(99),
                    receipts.size());
        }
    }

    private void crowd(List<ProtocolClient> users, String folder, int commits, Timings timings) {
        IntStream.range(0, users.size())
                .mapToObj(i -> CompletableFuture.runAsync(
                        () -> work(users.get(i), folder + "/" + i, commits, timings), task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private void work(ProtocolClient user, String folder, int commits, Timings timings) {
        SplittableRandom random = new SplittableRandom(folder.hashCode());
        for (int commit = 0; commit < commits; commit++) {
            WireTransaction transaction = user.begin();
            for (int file = 0; file < FILES; file++) {
                byte[] content = new byte[FILE_BYTES];
                random.nextBytes(content);
                String path = folder + "/" + commit + "-" + file;
                transaction.create(path, content);
                sent.put(path, Sha256.of(content));
            }
            timings.time(() -> receipts.add(transaction.commit()));
        }
    }
}
