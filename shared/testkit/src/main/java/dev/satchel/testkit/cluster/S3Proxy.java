package dev.satchel.testkit.cluster;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.awaitility.Awaitility.await;

import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.Ports;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** S3Proxy in a process of its own, with its buckets in a temporary folder. It needs only Java. */
public final class S3Proxy implements AutoCloseable {
    public static final String ACCESS_KEY = "access-key-for-tests";
    public static final String SECRET_KEY = "secret-key-for-tests";
    public static final String REGION = "us-east-1";

    /** For a Satchel process or client: the keys, and no looking for any others. */
    public static final Map<String, String> ENVIRONMENT = Map.of(
            "AWS_ACCESS_KEY_ID",
            ACCESS_KEY,
            "AWS_SECRET_ACCESS_KEY",
            SECRET_KEY,
            "AWS_REGION",
            REGION,
            "AWS_EC2_METADATA_DISABLED",
            "true");

    /** For a server in this process. */
    public static final Map<String, String> SERVER_SETTINGS =
            Map.of("server.store.access-key", ACCESS_KEY, "server.store.secret-key", SECRET_KEY);

    private static final String JAR = "org/gaul/s3proxy/3.0.0/s3proxy-3.0.0-jar-with-dependencies.jar";
    private static @Nullable S3Proxy shared;

    private final Path folder = Io.get(() -> Files.createTempDirectory("satchel-s3proxy"));
    private final int port = Ports.free();
    private final AtomicInteger buckets = new AtomicInteger();
    private @Nullable Process process;

    private S3Proxy() {}

    /** It ends with this process at the latest. */
    public static S3Proxy launch() {
        S3Proxy proxy = new S3Proxy();
        Runtime.getRuntime().addShutdownHook(new Thread(proxy::close));
        proxy.start();
        return proxy;
    }

    /** The one that tests share, as it is slow to start. Do not close it, and start it again after a stop. */
    public static synchronized S3Proxy shared() {
        if (shared == null) {
            shared = launch();
        }
        return shared;
    }

    public URI endpoint() {
        return URI.create("http://127.0.0.1:" + port);
    }

    public String newBucket() {
        String bucket = "bucket-" + buckets.incrementAndGet();
        Io.run(() -> Files.createDirectories(folderOf(bucket)));
        return bucket;
    }

    /** The {@code s3://} address of a prefix in a new bucket. */
    public String newAddress() {
        return "s3://" + newBucket() + "/satchel?endpoint=" + endpoint();
    }

    /** Where a bucket's objects lie, each as a file at its key. */
    public Path folderOf(String bucket) {
        return folder.resolve("buckets").resolve(bucket);
    }

    /** Returns once it answers, at the same port as before. */
    public synchronized void start() {
        if (process != null) {
            return;
        }
        Path log = folder.resolve("s3proxy.log");
        Process started = Io.get(() -> new ProcessBuilder(command())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start());
        process = started;
        await().atMost(Duration.ofMinutes(2)).until(() -> !started.isAlive() || answers());
        if (!started.isAlive()) {
            throw new IllegalStateException("S3Proxy did not start: " + Io.get(() -> Files.readString(log)));
        }
    }

    /** Kills it. */
    public synchronized void stop() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
            process = null;
        }
    }

    @Override
    public synchronized void close() {
        stop();
        Io.run(() -> DurableFiles.deleteTree(folder));
    }

    private List<String> command() throws IOException {
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "s3proxy.endpoint",
                endpoint().toString(),
                "s3proxy.authorization",
                "aws-v2-or-v4",
                "s3proxy.identity",
                ACCESS_KEY,
                "s3proxy.credential",
                SECRET_KEY,
                "s3proxy.v4-max-non-chunked-request-size",
                Integer.toString(256 << 20),
                "jclouds.provider",
                "filesystem-nio2",
                "jclouds.identity",
                "local",
                "jclouds.credential",
                "local",
                "jclouds.filesystem.basedir",
                Files.createDirectories(folder.resolve("buckets")).toString()));
        Path file = folder.resolve("s3proxy.conf");
        try (OutputStream out = Files.newOutputStream(file)) {
            settings.store(out, null);
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return List.of(java, "-XX:+UseSerialGC", "-jar", jar().toString(), "--properties", file.toString());
    }

    private boolean answers() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(US_ASCII));
            return socket.getInputStream().read() >= 0;
        } catch (IOException notYet) {
            return false;
        }
    }

    /** Surefire says where Maven's repository is. */
    private static Path jar() throws IOException {
        Path jar = Path.of(
                System.getProperty("localRepository", System.getProperty("user.home") + "/.m2/repository"), JAR);
        if (!Files.exists(jar)) {
            throw new IOException("There is no " + jar + ". Fetch it: mvn -DskipTests package");
        }
        return jar;
    }
}
