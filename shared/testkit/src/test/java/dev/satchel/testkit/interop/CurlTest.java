package dev.satchel.testkit.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("interop")
class CurlTest {
    private static final byte[] BIG = FileTree.bytes(3_000_000, 1);
    private static TestServer server;

    @TempDir
    Path work;

    @BeforeAll
    static void start(@TempDir Path data) {
        server = TestServer.startIn(
                data, Map.of("server.limit.file-size", "4 MiB", "server.limit.request-size", "8 MiB"));
        server.rival().file("big.bin", BIG).commit();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void sendsAFormAsOneCommit() {
        FileTree.at(work).file("a.bin", BIG).file("b.txt", "b");
        long before = server.revision().number();

        curl(
                "-F",
                "f=@a.bin",
                "-F",
                "crew=north",
                "-F",
                "f=@b.txt;filename=\"say \\\"b\\\"; ok.txt\"",
                "-F",
                "f=@b.txt;encoder=base64",
                "-F",
                "f=@b.txt;encoder=quoted-printable",
                "-F",
                "set=(;type=multipart/mixed",
                "-F",
                "=@b.txt;filename=nested.txt",
                "-F",
                "=)",
                url("form/"));

        server.assertThat()
                .isAtRevision(before + 1)
                .hasFile("form/a.bin", BIG)
                .hasLabel("form/a.bin", "crew", "north")
                .hasFile("form/say \"b\"; ok.txt", "b")
                .hasFile("form/b.txt", "b")
                .hasFile("form/b (2).txt", "b")
                .hasFile("form/nested.txt", "b");
    }

    @Test
    void putsAFileWithItsLengthOrInChunks() {
        FileTree.at(work).file("a b.bin", BIG);

        curl("-T", "a b.bin", url("put/"));
        curl("-T", "a b.bin", "-H", "Transfer-Encoding: chunked", url("put/chunked.bin"));

        server.assertThat().hasFile("put/a b.bin", BIG).hasFile("put/chunked.bin", BIG);
    }

    @Test
    void getsARangeAndThenResumesFromIt() {
        curl("-r", "0-999999", "-O", url("big.bin"));
        assertThat(work.resolve("big.bin")).hasBinaryContent(Arrays.copyOf(BIG, 1_000_000));

        assertThat(curl("-C", "-", "-O", "-w", "%{http_code} %{size_download}", url("big.bin")))
                .isEqualTo("206 2000000");
        assertThat(work.resolve("big.bin")).hasBinaryContent(BIG);
    }

    @Test
    void readsWhyAnOversizedBodyIsRefusedAndSendsNoneOfIt() {
        FileTree.at(work).randomFile("huge", 9 << 20, 2);

        for (List<String> how : List.of(List.of("-T", "huge"), List.of("-F", "f=@huge"))) {
            Programs.Result result = attempt(
                    how.get(0),
                    how.get(1),
                    "--expect100-timeout",
                    "60",
                    "-w",
                    " %{http_code} %{size_upload}",
                    url("huge/"));
            assertThat(result.output()).contains("past this server's limit", " 413 0");
        }
    }

    private String curl(String... arguments) {
        Programs.Result result = attempt(arguments);
        assertThat(result.exit()).as(result.output()).isZero();
        return result.output();
    }

    private Programs.Result attempt(String... arguments) {
        return Programs.attempt(
                work,
                Stream.concat(
                                Stream.of("curl", "-sS", "--fail-with-body", "-u", ":" + server.token()),
                                Stream.of(arguments))
                        .toArray());
    }

    private static String url(String path) {
        return server.uri() + "/files/" + path;
    }
}
