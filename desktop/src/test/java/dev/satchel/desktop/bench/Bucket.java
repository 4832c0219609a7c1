package dev.satchel.desktop.bench;

import dev.satchel.testkit.cluster.S3Proxy;
import java.nio.file.Path;
import java.util.function.BiFunction;

/** S3Proxy, and the two programs that send to it. */
final class Bucket implements AutoCloseable {
    private final S3Proxy proxy = S3Proxy.launch();
    private final String bucket = proxy.newBucket();
    private final Lab lab;
    private final Path folder;

    Bucket(Lab lab, Path folder) {
        this.lab = lab;
        this.folder = folder;
    }

    /** At its best settings. */
    Sender rclone() {
        return warmed(
                "rclone",
                (source, endpoint) -> Invocation.of(
                        "rclone",
                        "copy",
                        "--transfers",
                        32,
                        "--s3-no-head",
                        "--no-check-dest",
                        "--s3-no-check-bucket",
                        "--config",
                        folder.resolve("rclone.conf"),
                        "--s3-provider",
                        "Other",
                        "--s3-endpoint",
                        endpoint,
                        "--s3-access-key-id",
                        S3Proxy.ACCESS_KEY,
                        "--s3-secret-access-key",
                        S3Proxy.SECRET_KEY,
                        source,
                        ":s3:" + bucket + "/rclone/" + source.getFileName()));
    }

    Sender satchel() {
        return warmed(
                "satchel",
                (source, endpoint) -> lab.launcher(lab.plan().clientOptions())
                        .and(
                                "send",
                                source,
                                "--home",
                                folder.resolve("home"),
                                "--remote",
                                "s3://" + bucket + "/satchel?endpoint=" + endpoint));
    }

    @Override
    public void close() {
        proxy.close();
    }

    /** S3Proxy is Java too, and would be slowest for whoever came first. */
    private Sender warmed(String prefix, BiFunction<Path, String, Invocation> command) {
        Sender sender = new Sender() {
            @Override
            public Invocation up(Path source, Network network) {
                return command.apply(
                                source, "http://" + network.to(proxy.endpoint().getPort()))
                        .with(S3Proxy.ENVIRONMENT);
            }

            @Override
            public void requireArrived(Path source) {
                Content.requireSame(
                        source, proxy.folderOf(bucket).resolve(prefix).resolve(source.getFileName()));
            }
        };
        Path sample = lab.content()
                .small(folder.resolve("warm-up-" + prefix), lab.plan().scaled(1000), 1 << 10, 16 << 10);
        lab.processes().run(sender.up(lab.content().large(sample, lab.plan().scaled(64L << 20)), Network.LOOPBACK));
        return sender;
    }
}
