package dev.satchel.desktop.bench;

import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.Ports;
import dev.satchel.testkit.cluster.S3Proxy;
import java.nio.file.Path;

/** S3Proxy on the servers' host, and the two programs that use it. */
final class Bucket {
    private static final String NAME = "bucket";
    private static final String JAR = "org/gaul/s3proxy/3.0.0/s3proxy-3.0.0-jar-with-dependencies.jar";
    private static final String CONFIGURATION = """
            s3proxy.endpoint=http://%s:%d
            s3proxy.authorization=aws-v2-or-v4
            s3proxy.identity=%s
            s3proxy.credential=%s
            s3proxy.v4-max-non-chunked-request-size=268435456
            s3proxy.jetty.max-threads=512
            jclouds.provider=filesystem-nio2
            jclouds.identity=local
            jclouds.credential=local
            jclouds.filesystem.basedir=%s
            """;

    private final int port = Ports.free();
    private final Lab lab;
    private final Path folder;
    private final Path buckets;

    Bucket(Lab lab, Path folder) {
        this.lab = lab;
        this.folder = folder;
        this.buckets = folder.resolve("buckets");
        String address = lab.processes().serverHost().listenAddress();
        FileTree.at(folder)
                .folder("buckets/" + NAME)
                .file(
                        "s3proxy.conf",
                        CONFIGURATION.formatted(address, port, S3Proxy.ACCESS_KEY, S3Proxy.SECRET_KEY, buckets));
        Invocation proxy = Invocation.of(Path.of(System.getProperty("java.home"), "bin", "java"), "-XX:+UseSerialGC")
                .and("-jar", Path.of(System.getProperty("user.home"), ".m2/repository", JAR))
                .and("--properties", folder.resolve("s3proxy.conf"))
                .with(S3Proxy.ENVIRONMENT);
        lab.processes().serve(proxy, port);
    }

    /** At its best settings. */
    Sender.TwoWay rclone() {
        return warmed(new RcloneClient());
    }

    Sender.TwoWay satchel() {
        return warmed(new SatchelClient());
    }

    /** S3Proxy is Java too, and would be slowest for whoever came first. */
    private Sender.TwoWay warmed(Sender.TwoWay client) {
        Path sample = lab.content().small(lab.newFolder(), lab.plan().scaled(1000), 1 << 10, 16 << 10);
        lab.processes().run(client.up(lab.content().large(sample, lab.plan().scaled(64L << 20)), Network.LOOPBACK));
        return client;
    }

    private void requireStored(String prefix, Path source) {
        Content.requireSame(source, buckets.resolve(NAME).resolve(prefix).resolve(source.getFileName()));
    }

    private final class RcloneClient implements Sender.TwoWay {
        private static final String TOP = ":s3:" + NAME + "/rclone/";

        @Override
        public Invocation up(Path source, Network network) {
            return copy(network).and(source, TOP + source.getFileName());
        }

        @Override
        public Invocation down(String name, Path into, Network network) {
            return copy(network).and("--fast-list", "--use-server-modtime", TOP + name, into.resolve(name));
        }

        @Override
        public void requireArrived(Path source) {
            requireStored("rclone", source);
        }

        private Invocation copy(Network network) {
            return Invocation.of("rclone", "copy", "--config", folder.resolve("rclone.conf"))
                    .and("--transfers", 32, "--s3-no-head", "--no-check-dest", "--s3-no-check-bucket")
                    .and("--s3-provider", "Other", "--s3-endpoint", "http://" + network.to(port))
                    .and("--s3-access-key-id", S3Proxy.ACCESS_KEY, "--s3-secret-access-key", S3Proxy.SECRET_KEY)
                    .with(S3Proxy.ENVIRONMENT);
        }
    }

    private final class SatchelClient implements Sender.TwoWay {
        @Override
        public Invocation up(Path source, Network network) {
            return command(network, "send", source);
        }

        @Override
        public Invocation down(String name, Path into, Network network) {
            return command(network, "get", name, "--to", into);
        }

        @Override
        public void requireArrived(Path source) {
            requireStored("satchel", source);
        }

        private Invocation command(Network network, Object... arguments) {
            return lab.launcher(lab.plan().clientOptions())
                    .and(arguments)
                    .and("--home", folder.resolve("home"))
                    .and("--remote", "s3://" + NAME + "/satchel?endpoint=http://" + network.to(port))
                    .with(S3Proxy.ENVIRONMENT);
        }
    }
}
