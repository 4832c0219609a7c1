package dev.satchel.testkit.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.TestClient;
import dev.satchel.testkit.cluster.S3Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** rclone, which knows nothing of Satchel, reads each delivered tree back and compares it with its source. */
@Tag("interop")
class RcloneCheckTest {
    @TempDir
    Path folder;

    private FileTree source;

    @BeforeEach
    void makeSource() {
        source = FileTree.at(folder.resolve("set"))
                .randomFiles(40, 200_000, 1)
                .randomFile("large", 20 << 20, 2)
                .file("empty", "")
                .file("a+b #1 é%25", "odd");
    }

    @Test
    void inAFolder() {
        Path share = FileTree.at(folder.resolve("share")).root();

        deliverAndCheck(RemoteAddress.parse("file://" + share), Credentials.NONE, share + "/set");
    }

    @Test
    void onWebDav() {
        try (DavServer server = DavServer.apache("top")) {
            Map<String, String> access = server.direct();
            deliverAndCheck(
                    server.address(),
                    server.credentials(),
                    ":webdav:set",
                    "--webdav-url=" + access.get("url"),
                    "--webdav-user=" + access.get("user"),
                    "--webdav-pass="
                            + rclone(0, List.of("obscure", access.get("password")))
                                    .strip());
        }
    }

    @Test
    void inS3() {
        S3Proxy proxy = S3Proxy.shared();
        String bucket = proxy.newBucket();
        deliverAndCheck(
                RemoteAddress.parse("s3://" + bucket + "?endpoint=" + proxy.endpoint()),
                new Credentials(null, S3Proxy.ENVIRONMENT),
                ":s3:" + bucket + "/set",
                "--s3-provider=Other",
                "--s3-endpoint=" + proxy.endpoint(),
                "--s3-access-key-id=" + S3Proxy.ACCESS_KEY,
                "--s3-secret-access-key=" + S3Proxy.SECRET_KEY);
    }

    private void deliverAndCheck(RemoteAddress address, Credentials credentials, String... remote) {
        try (TestClient client = TestClient.in(folder.resolve("home")).using(address, credentials)) {
            TransactionInfo sent = client.send(source.root(), "");
            assertThat(sent.state()).as("%s", sent.problem()).isEqualTo(TransactionState.COMMITTED);
        }
        List<String> check = Stream.concat(
                        Stream.of("check", "--download", source.root().toString()), Stream.of(remote))
                .toList();

        assertThat(rclone(0, check)).contains("0 differences found", "43 matching files");

        source.file("a+b #1 é%25", "ODD");
        assertThat(rclone(1, check)).contains("1 differences found");
    }

    private String rclone(int exit, List<String> arguments) {
        ProcessBuilder rclone = new ProcessBuilder(
                        Stream.concat(Stream.of("rclone"), arguments.stream()).toList())
                .redirectErrorStream(true);
        rclone.environment().keySet().removeIf(name -> name.startsWith("AWS_"));
        rclone.environment().put("AWS_EC2_METADATA_DISABLED", "true");
        rclone.environment()
                .put(
                        "RCLONE_CONFIG",
                        new FileTree(folder)
                                .file("rclone.conf", "")
                                .resolve("rclone.conf")
                                .toString());
        return Io.get(() -> {
            Process process = rclone.start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isEqualTo(exit);
            return output;
        });
    }
}
