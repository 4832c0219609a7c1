package dev.satchel.testkit.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ChangePage;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.ServerProbe;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.process.Program;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Scanner;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input past each stated limit, given to a client and a server whose processes have 128 MiB and end if that runs out. */
class LimitsTest {
    private static final String LONG_NAME = "é".repeat(128);
    private static final String LONG_PATH = "abc/".repeat(1024) + "x";
    private static final String LONG_VALUE = "v".repeat(64 << 10);

    @TempDir
    static Path folder;

    private static ServerNode server;
    private static Program client;
    private static Path small;

    @BeforeAll
    static void startBothEnds() {
        server = ServerNode.start(folder.resolve("server"));
        client = new Program(
                ClientMain.class,
                folder.resolve("client.log"),
                List.of(folder.resolve("client").toString(), server.door().uri().toString()));
        client.start();
        small = FileTree.at(folder).file("small", "small").resolve("small");
        server.program().awaitReady();
    }

    @AfterEach
    void bothEndsStillAnswerAndNothingWasCommitted() {
        client.awaitReady();
        new ServerProbe(server.door().uri(), TestServer.TOKEN).assertThat().isAtRevision(0);
    }

    @AfterAll
    static void stopBothEnds() {
        client.close();
        server.close();
    }

    @Test
    void theClientRefusesALongNameALongPathAndMuchMetadata() {
        assertRefused("255 bytes", () -> gather("PUT", LONG_NAME, small));
        assertRefused("4,096 bytes", () -> gather("PUT", LONG_PATH, small));
        gather("PUT", "labelled", small);
        assertRefused("64 KiB", () -> gather("LABEL", "labelled", LONG_VALUE));
    }

    @Test
    void theClientRefusesAHugeFileWithoutReadingIt() throws IOException {
        Path sparse = folder.resolve("sparse");
        try (RandomAccessFile file = new RandomAccessFile(sparse.toFile(), "rw")) {
            assumeTrue(
                    catchThrowable(() -> file.setLength(Limits.FILE_BYTES + 1)) == null,
                    "This disk holds no such file");
        }
        assertRefused("5 TiB", () -> gather("PUT", "huge", sparse));
    }

    @Test
    @Tag("interop") // It needs no other program, but walking a million files is too slow for every build.
    void theClientRefusesMoreThanAMillionChanges() throws IOException {
        // A thousand names for one folder of a thousand files.
        FileTree files = FileTree.at(folder.resolve("files"));
        Path links = FileTree.at(folder.resolve("links")).root();
        for (int i = 0; i < 1000; i++) {
            files.file("" + i, "");
            Files.createSymbolicLink(links.resolve("" + i), files.root());
        }
        assertRefused("1,000,000 changes", () -> client.ask("add-all", links));
    }

    @Test
    void theServerRefusesAChangePastEachLimit() {

        assertRefused("255 bytes", () -> commit(0, Metadata.NONE, json -> json.replace("PATH", LONG_NAME)));
        assertRefused("4,096 bytes", () -> commit(0, Metadata.NONE, json -> json.replace("PATH", LONG_PATH)));
        assertRefused("64 KiB", () -> commit(0, Metadata.of("k", "VALUE"), json -> json.replace("VALUE", LONG_VALUE)));
        assertRefused(
                "5 TiB",
                () -> commit(
                        0, Metadata.NONE, json -> json.replace("" + Limits.FILE_BYTES, "" + (Limits.FILE_BYTES + 1))));
        assertRefused("1,000,000 changes", () -> commit(Limits.CHANGES, Metadata.NONE, json -> json));
    }

    @Test
    void theServerRefusesARequestLargerThanItsHeap() {
        assertThat(answerToEndless("POST " + WireApi.commit("endless"), WireApi.JSON_TYPE, "{\"message\":\"", "m"))
                .contains(" 413 ", "2,097,152 bytes");
    }

    @Test
    void theServerRefusesEndlessPartHeadersAndEndlessNesting() {
        String mixed = "multipart/mixed; boundary=b0";
        String nested = IntStream.range(0, 10_000)
                .mapToObj(depth ->
                        "--b" + depth + "\r\nContent-Type: multipart/mixed; boundary=b" + (depth + 1) + "x\r\n\r\n")
                .collect(joining())
                .replaceAll("--b([1-9]\\d*)", "--b$1x");

        assertThat(answerToEndless("POST /files/in/", mixed, "--b0\r\nLong: ", "h"))
                .contains(" 413 ", "16,384 bytes");
        assertThat(answerToEndless("POST /files/in/", mixed, "--b0\r\n", "Many: h\r\n"))
                .contains(" 413 ", "16,384 bytes");
        assertThat(answerToEndless("POST /files/in/", mixed, nested, "x")).contains(" 413 ", "limit of 8");
    }

    @Test
    void theServerRefusesAHugeFileByItsDeclaredLength() {
        assertThat(answerToEndless("PUT /files/huge", WireApi.BINARY_TYPE, "", "x"))
                .contains(" 413 ", "limit");
    }

    private static void gather(String kind, String path, Object argument) {
        client.ask("gather", UUID.randomUUID(), "limits", kind, path, argument);
    }

    /** Commits the largest file that is allowed, with its JSON edited, as our own types would not let it be written. */
    private static void commit(int position, Metadata metadata, UnaryOperator<String> edit) {
        Sha256 digest = Sha256.of(new byte[1]);
        StoredFile file = new StoredFile(
                new StoredContent(new ChunkRef(digest, Limits.FILE_BYTES, 4), digest), Instant.EPOCH, false);
        ChangePage page = new ChangePage(
                "list", position, List.of(new Change.Put<>(RemotePath.of("PATH"), null, file, metadata)));
        String json = new String(CommitRequest.CODEC.encode(new CommitRequest("", page)), UTF_8);
        new ServerProbe(server.door().uri(), TestServer.TOKEN)
                .call("POST", WireApi.commit("limits"), edit.apply(json).getBytes(UTF_8));
    }

    /** Declares a body past every limit, and sends it until the server answers, or up to twice the server's heap. */
    private static String answerToEndless(String request, String type, String start, String repeated) {
        long length = request.startsWith("PUT") ? Limits.FILE_BYTES + 1 : 1L << 30;
        String head =
                "%s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n"
                        .formatted(request, TestServer.TOKEN, type, length);
        byte[] block = repeated.repeat(64 << 10).getBytes(UTF_8);
        return Io.get(() -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
                socket.setSoTimeout(60_000);
                var unused = CompletableFuture.runAsync(
                        () -> Io.run(() -> {
                            socket.getOutputStream().write((head + start).getBytes(UTF_8));
                            for (long sent = 0; sent < 256 << 20; sent += block.length) {
                                socket.getOutputStream().write(block);
                            }
                        }),
                        task -> new Thread(task).start());
                return new Scanner(socket.getInputStream(), UTF_8)
                        .useDelimiter("}")
                        .next();
            }
        });
    }

    private static void assertRefused(String limit, Runnable input) {
        assertThatThrownBy(input::run)
                .hasMessageContaining(limit)
                .isInstanceOfSatisfying(
                        SatchelException.class, e -> assertThat(e.code()).isEqualTo(ProblemCode.LIMIT_EXCEEDED));
    }
}
