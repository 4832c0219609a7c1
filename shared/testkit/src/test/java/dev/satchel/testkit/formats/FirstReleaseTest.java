package dev.satchel.testkit.formats;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Decision;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.upkeep.UpkeepListener;
import dev.satchel.scope.TransactionId;
import dev.satchel.server.ServerData;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The first release's own program, with today's other end. */
@Tag("interop")
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class FirstReleaseTest {
    private static FirstRelease first;

    @TempDir
    Path work;

    @BeforeAll
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    static void build() {
        first = FirstRelease.build();
    }

    @Test
    void itsClientWorksWithTodaysServer() {
        Path home = work.resolve("home");
        FileTree photos = photos("photos");
        try (TestServer server = TestServer.startIn(work.resolve("data"))) {
            first.run(home, server, 0, "send", photos.root(), "--meta", "crew=north");
            server.assertThat().hasTree("photos", photos).hasLabel("photos/plan.txt", "crew", "north");

            server.rival().file("photos/plan.txt", "theirs").commit();
            photos.file("plan.txt", "edited");
            assertThat(first.run(home, server, 4, "send", photos.root())).contains("photos/plan.txt");
            server.assertThat().hasFile("photos/plan.txt", "theirs");
            first.run(home, server, 0, "tx", "resolve", onlyUnfinished(home, server), "keep-both");

            first.run(home, server, 0, "get", "photos", "--to", work.resolve("got"));
            photos.file("plan.txt", "theirs").file("plan (2).txt", "edited");
            assertThat(FileTree.at(work.resolve("got/photos")).contents()).isEqualTo(photos.contents());

            first.run(home, server, 0, "server", "verify");
            first.run(home, server, 0, "server", "sweep", "--now");
            first.run(home, server, 0, "server", "backup", work.resolve("backup"));
        }
        assertTodaysServerRestores(work.resolve("backup"), photos);
    }

    @Test
    void todaysClientWorksWithItsServer() {
        FileTree photos = photos("photos");
        try (FirstRelease.Server running = first.serve(work.resolve("data"));
                TestClient client = TestClient.in(work.resolve("home")).using(running.probe())) {
            ServerProbe server = running.probe();
            assertThat(client.send(photos.root(), "").state()).isEqualTo(TransactionState.COMMITTED);
            server.assertThat().hasTree("photos", photos);

            server.rival().file("photos/plan.txt", "theirs").commit();
            TransactionInfo blocked =
                    client.send(photos.file("plan.txt", "edited").root(), "");
            assertThat(blocked.problem().code()).isEqualTo(ProblemCode.CONFLICT);
            server.assertThat().hasFile("photos/plan.txt", "theirs");
            client.outbox().resolve(blocked.id(), Decision.KEEP_BOTH);
            assertThat(client.deliver(blocked.id()).state()).isEqualTo(TransactionState.COMMITTED);

            assertThat(client.get("photos", work.resolve("got")).state()).isEqualTo(TransactionState.COMMITTED);
            photos.file("plan.txt", "theirs").file("plan (2).txt", "edited");
            assertThat(FileTree.at(work.resolve("got/photos")).contents()).isEqualTo(photos.contents());

            client.outbox().tidy(Cancellation.never());
            assertThat(client.inspector().unfinished()).isEmpty();

            var upkeep = client.workspace().admin().upkeep(Cancellation.never());
            assertThat(upkeep.verify(false, UpkeepListener.NONE).faults()).isZero();
            ServerData.backUp(upkeep, work.resolve("backup"), UpkeepListener.NONE);
        }
        assertTodaysServerRestores(work.resolve("backup"), photos);
    }

    @Test
    void aHomeThatItLeftUnfinishedIsDeliveredWhole() throws IOException {
        Path home = work.resolve("home");
        FileTree card = photos("card");
        FileTree desk =
                FileTree.at(work.resolve("desk")).file("plan.txt", "mine").file("draft.txt", "a draft");
        try (TestServer server = TestServer.startIn(work.resolve("data"))) {
            server.rival().file("plan.txt", "theirs").commit();
            first.run(home, server, 4, "send", desk.resolve("plan.txt"), "-m", "Blocked");
            server.stop();
            assertThat(first.run(home, server, 3, "send", card.root(), "-m", "Queued"))
                    .contains("take their disk out");
            DurableFiles.deleteTree(card.root());
            first.run(home, server, 0, "add", desk.resolve("draft.txt"), "--meta", "crew=north");
            server.start();

            try (TestClient client = TestClient.in(home).using(server)) {
                Map<TransactionState, TransactionId> ids = client.inspector().unfinished().stream()
                        .collect(toMap(TransactionInfo::state, TransactionInfo::id));
                assertThat(ids)
                        .containsOnlyKeys(TransactionState.OPEN, TransactionState.QUEUED, TransactionState.BLOCKED);
                assertThat(client.inspector()
                                .get(ids.get(TransactionState.QUEUED))
                                .privateCopy())
                        .isEqualTo(TransactionInfo.PrivateCopy.KEPT);

                client.outbox().resolve(ids.get(TransactionState.BLOCKED), Decision.KEEP_BOTH);
                assertThat(client.commit()).isEqualTo(ids.get(TransactionState.OPEN));
                assertThat(ids.values())
                        .allSatisfy(id -> assertThat(client.deliver(id).state()).isEqualTo(TransactionState.COMMITTED));
                assertThat(client.inspector().verify()).isEmpty();
            }
            server.assertThat()
                    .isAtRevision(4)
                    .hasTree("card", photos("the same card"))
                    .hasFile("plan.txt", "theirs")
                    .hasFile("plan (2).txt", "mine")
                    .hasFile("draft.txt", "a draft")
                    .hasLabel("draft.txt", "crew", "north");
        }
    }

    private FileTree photos(String folder) {
        return FileTree.at(work.resolve(folder))
                .randomFiles(12, 200_000, 1)
                .randomFile("large.bin", 3_000_000, 2)
                .file("é.txt", "")
                .file("plan.txt", "first");
    }

    private static String onlyUnfinished(Path home, ServerProbe server) {
        return first.run(home, server, 0, "status", "--json").replaceFirst("(?s).*?\"id\": ?\"([^\"]+)\".*", "$1");
    }

    private static void assertTodaysServerRestores(Path backup, FileTree photos) {
        try (TestServer restored = TestServer.startIn(backup)) {
            restored.assertThat().isAtRevision(3).hasTree("photos", photos);
            assertThat(restored.running()
                            .upkeep()
                            .verify(false, UpkeepListener.NONE)
                            .faults())
                    .isZero();
        }
    }
}
