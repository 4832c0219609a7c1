package dev.satchel.testkit.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.protocol.RemotePath;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.Ports;
import dev.satchel.testkit.link.FaultyLink;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A WebDAV server from Debian, in a process of its own, that serves a folder to one user. */
final class DavServer implements Subject {
    private static final String USER = "ann";
    private static final String PASSWORD = "password-for-tests";

    private final Path work = Io.get(() -> Files.createTempDirectory("satchel-dav"));
    private final int port = Ports.free();
    private final FaultyLink relay = FaultyLink.to(port);
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String top;
    private Process process;

    private DavServer(String top) {
        this.top = top;
        FileTree.at(served());
    }

    /** @param folders the first is the one that the address names */
    static DavServer apache(String... folders) {
        DavServer server = new DavServer(folders[0]);
        Stream.of(folders).forEach(new FileTree(server.served())::folder);
        FileTree work = new FileTree(server.work);
        String modules = Stream.of(
                        "mpm_event",
                        "authn_core",
                        "authn_file",
                        "authz_core",
                        "authz_user",
                        "auth_basic",
                        "dav",
                        "dav_fs")
                .map(name -> "LoadModule " + name + "_module /usr/lib/apache2/modules/mod_" + name + ".so\n")
                .collect(Collectors.joining());
        work.file("users", USER + ":{SHA}" + Base64.getEncoder().encodeToString(sha1(PASSWORD)) + "\n");
        work.file("httpd.conf", modules + """
                ServerName 127.0.0.1
                Listen 127.0.0.1:%d
                User #65534
                Group #65534
                PidFile httpd.pid
                ErrorLog errors.log
                DavLockDB locks
                DocumentRoot served
                <Location />
                  Dav On
                  AuthType Basic
                  AuthName tests
                  AuthUserFile users
                  Require valid-user
                </Location>
                """.formatted(server.port));
        // Started by root, Apache serves as another user.
        Io.run(() -> {
            try (Stream<Path> all = Files.walk(server.work)) {
                for (Path path : all.toList()) {
                    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxrwxrwx"));
                }
            }
        });
        return server.run(
                "setsid", "/usr/sbin/apache2", "-DFOREGROUND", "-d", server.work.toString(), "-f", "httpd.conf");
    }

    static DavServer rclone(String folder) {
        DavServer server = new DavServer(folder);
        return server.run(
                "rclone",
                "serve",
                "webdav",
                server.served().toString(),
                "--addr",
                "127.0.0.1:" + server.port,
                "--user",
                USER,
                "--pass",
                PASSWORD,
                "--exclude",
                "*.unlisted",
                "--config",
                server.work.resolve("none.conf").toString());
    }

    Path served() {
        return work.resolve("served");
    }

    /** The address for another program, with its user and password. */
    Map<String, String> direct() {
        return Map.of("url", "http://127.0.0.1:" + port + "/" + escaped(top), "user", USER, "password", PASSWORD);
    }

    @Override
    public RemoteAddress address() {
        return RemoteAddress.parse("dav://" + USER + "@127.0.0.1:" + relay.port() + "/" + top);
    }

    @Override
    public Credentials credentials() {
        return Credentials.of(PASSWORD);
    }

    @Override
    public SortedMap<String, String> contents(String folder) {
        return Subject.contentsOf(served().resolve(top).resolve(folder));
    }

    @Override
    public void write(String path, String text) {
        RemotePath file = RemotePath.of(top + "/" + path);
        RemotePath folder = RemotePath.ROOT;
        for (String name : file.parent().names()) {
            folder = folder.child(name);
            send("MKCOL", folder, "");
        }
        assertThat(send("PUT", file, text)).isIn(201, 204);
    }

    @Override
    public void delete(String path) {
        assertThat(send("DELETE", RemotePath.of(top + "/" + path), "")).isEqualTo(204);
    }

    @Override
    public List<String> leftovers() {
        return Subject.stagedIn(served().resolve(top));
    }

    @Override
    public Optional<FaultyLink> link() {
        return Optional.of(relay);
    }

    @Override
    public void close() {
        relay.close();
        process.destroy();
        process.onExit().join();
        Io.run(() -> DurableFiles.deleteTree(work));
    }

    private DavServer run(String... command) {
        Path log = work.resolve("output.log");
        process = Io.get(() -> new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .until(() -> !process.isAlive() || send("OPTIONS", RemotePath.ROOT, "") > 0);
        assertThat(process.isAlive())
                .as(() -> Io.get(() -> Files.readString(log)))
                .isTrue();
        return this;
    }

    private int send(String method, RemotePath path, String body) {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + port + "/" + escaped(path.toString())))
                .header(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString((USER + ":" + PASSWORD).getBytes(UTF_8)))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        return Io.get(() -> http.send(request, HttpResponse.BodyHandlers.discarding()))
                .statusCode();
    }

    private static String escaped(String path) {
        return URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
    }

    private static byte[] sha1(String text) {
        try {
            return MessageDigest.getInstance("SHA-1").digest(text.getBytes(UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
