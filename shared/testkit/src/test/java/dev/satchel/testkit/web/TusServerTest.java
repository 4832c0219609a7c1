package dev.satchel.testkit.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.Ports;
import dev.satchel.testkit.interop.Programs;
import dev.satchel.testkit.link.Fault;
import dev.satchel.testkit.link.FaultyLink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Our client against the tus project's own server for Node. */
@Tag("interop")
class TusServerTest extends WebFixture {
    private final int port = Ports.free();
    private Path store;
    private Process node;
    private FaultyLink relay;

    @BeforeAll
    @Timeout(600)
    void startNode(@TempDir Path folder) throws IOException {
        store = folder;
        node = new ProcessBuilder("node", "tus-server.mjs", Integer.toString(port), folder.toString())
                .directory(Programs.npmFolder().toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertThat(node.inputReader(UTF_8).readLine()).isEqualTo("listening");
    }

    @BeforeEach
    void connect() throws IOException {
        forgetUploads();
        relay = FaultyLink.to(port);
        client.using(RemoteAddress.parse("tus+" + relay.uri() + "/files"), Credentials.NONE);
        local.randomFile("d/large", 12L * MIB, 1);
    }

    @AfterEach
    void disconnect() {
        relay.close();
    }

    @AfterAll
    void stopNode() {
        node.destroyForcibly().onExit().join();
    }

    @Test
    void filesArriveWithTheirNamesAndMetadata() throws IOException {
        local.file("d/é, x.txt", "small").file("d/empty", "");

        assertDone(client.send(changes -> changes.add(
                List.of(local.resolve("d")),
                RemotePath.ROOT,
                new AddOptions(Metadata.of("the crew", "nörth"), List.of(), files -> {}))));

        assertThat(uploads())
                .containsExactlyInAnyOrderElementsOf(
                        new FileTree(local.resolve("d")).contents().values());
        assertThat(descriptions()).contains("\"filename\":\"d/é, x.txt\"", "\"the%20crew\":\"nörth\"");
    }

    @Test
    void aFileGoesOnAfterACutAndARestart() throws IOException {
        TransactionId id = cutOff();

        assertDone(client.restart().deliver(id));
        assertThat(uploads())
                .containsExactly(FileTree.sha256(local.resolve("d/large")).toString());
        assertThat(relay.up().bytes()).isLessThan(18L * MIB);
    }

    @Test
    void aFileThatTheServerHasLostStartsAgain() throws IOException {
        TransactionId id = cutOff();
        forgetUploads();

        assertDone(client.deliver(id));
        assertThat(uploads()).contains(FileTree.sha256(local.resolve("d/large")).toString());
    }

    @Test
    void aRollbackTerminatesTheUpload() throws IOException {
        TransactionId id = cutOff();
        assertThat(uploads()).hasSize(1);

        client.outbox().rollBack(id);
        client.outbox().tidy(Cancellation.never());
        assertThat(uploads()).isEmpty();
    }

    @Test
    void piecesShrinkUnderAProxysCapAndALostReplyRepeatsNothing() throws IOException {
        relay.once(request -> request.method().equals("PATCH"), Fault.loseReply());
        relay.limitBodies(600_000);

        assertDone(client.deliverInBackground(queueLarge()).join());
        assertThat(relay.faultsStruck()).isGreaterThan(1);
        assertThat(uploads())
                .containsExactly(FileTree.sha256(local.resolve("d/large")).toString());
    }

    private TransactionId queueLarge() {
        return client.queue(changes -> changes.add(List.of(local.resolve("d")), RemotePath.ROOT));
    }

    private TransactionId cutOff() {
        TransactionId id = queueLarge();
        relay.up().after(8L * MIB, relay::goOffline);
        deliverUntilOffline(id);
        relay.heal();
        return id;
    }

    /** The digest of each upload. */
    private List<String> uploads() throws IOException {
        return stored().stream()
                .filter(file -> !file.toString().endsWith(".json"))
                .map(file -> FileTree.sha256(file).toString())
                .toList();
    }

    private String descriptions() throws IOException {
        return stored().stream()
                .filter(file -> file.toString().endsWith(".json"))
                .map(file -> Io.get(() -> Files.readString(file)))
                .collect(joining());
    }

    private void forgetUploads() throws IOException {
        for (Path file : stored()) {
            Files.delete(file);
        }
    }

    private List<Path> stored() throws IOException {
        try (Stream<Path> files = Files.list(store)) {
            return files.toList();
        }
    }
}
