package dev.satchel.testkit.server;

import static dev.satchel.testkit.server.Refusals.assertRefused;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.awaitility.Awaitility.await;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.ServerData;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.store.FolderStore;
import dev.satchel.server.store.PackStore;
import dev.satchel.storage.settings.Settings;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a server does by itself, and as it stops. */
class ServerLifeTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path data;

    @Test
    void onANearlyFullDiskRefusesContentButServesDeletesAndSweepsByItself() {

        try (TestServer roomy = TestServer.startIn(data)) {
            roomy.rival().file("a", "takes room").commit();
        }
        Map<String, String> settings = Map.of(
                "server.limit.free-space",
                "99999 TiB",
                "server.retention",
                "0s",
                "server.sweep.interval",
                "100ms",
                "server.sweep.grace",
                "0s");
        try (TestServer full = TestServer.startIn(data, settings)) {
            ProtocolClient client = new ProtocolClient(full.uri(), full.token());
            PackStore store = new FolderStore(data.resolve("packs"));

            assertRefused(ProblemCode.REMOTE_FULL, client.begin().create("b", "more")::commit);
            assertThat(client.text("a")).isEqualTo("takes room");
            client.begin().delete("a", false).commit();

            await().atMost(PATIENCE).untilAsserted(() -> store.forEach(pack -> fail("Still there: " + pack)));
        }
    }

    @Test
    void doesNotFillTheLastOfADiskByRewritingPacks() {
        try (TestServer roomy = TestServer.startIn(data)) {
            roomy.rival().file("a", "goes").file("b", "stays").commit();
            roomy.rival().delete("a").commit();
        }
        Settings settings = Settings.of(Map.of("server.limit.free-space", "99999 TiB", "server.retention", "0s"));
        try (ServerData full = ServerData.open(ServerOptions.in(data).withSettings(settings))) {
            Notes notes = new Notes();

            assertThat(full.upkeep().sweep(true, notes).bytesWritten()).isZero();
            assertThat(notes.faults).singleElement().asString().contains("no room");
        }
    }

    @Test
    void letsARequestFinishAsItStopsAndTurnsNewOnesAway() throws IOException {
        try (TestServer server = TestServer.startIn(data);
                Socket slow = new Socket(
                        InetAddress.getLoopbackAddress(), server.uri().getPort())) {
            byte[] commit = CommitRequest.CODEC.encode(new CommitRequest(
                    "",
                    new ChangePage(
                            "list", 0, List.of(new Change.MakeFolder<>(RemotePath.of("made"), null, Metadata.NONE)))));
            BufferedReader reply = new BufferedReader(new InputStreamReader(slow.getInputStream(), US_ASCII));
            String head = String.join(
                    "\r\n",
                    "POST " + WireApi.commit("slow") + " HTTP/1.1",
                    "Host: localhost",
                    "Authorization: Bearer " + server.token(),
                    "Expect: 100-continue",
                    "Content-Length: " + commit.length,
                    "",
                    "");
            slow.getOutputStream().write(head.getBytes(US_ASCII));
            assertThat(reply.readLine() + reply.readLine()).isEqualTo("HTTP/1.1 100 Continue");

            CompletableFuture<Void> stopped =
                    CompletableFuture.runAsync(server::stop, task -> new Thread(task).start());
            await().atMost(PATIENCE).untilAsserted(() -> {
                HttpResponse<byte[]> health = new ProtocolClient(server.uri(), "").send("GET", "/healthz", new byte[0]);
                assertThat(health.statusCode()).isEqualTo(503);
                assertThat(health.headers().firstValue("Retry-After")).isPresent();
            });
            slow.getOutputStream().write(commit);

            assertThat(reply.readLine()).isEqualTo("HTTP/1.1 200 OK");
            stopped.join();
            server.start();
            assertThat(server.revision()).isEqualTo(new Revision(1));
        }
    }
}
