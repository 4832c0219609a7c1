package dev.satchel.testkit.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.testkit.Io;
import dev.satchel.testkit.TestServer;
import dev.satchel.testkit.protocol.ProtocolClient;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What an operator, or a failing disk, does to a data folder. */
final class DataFiles {
    private DataFiles() {}

    static ProtocolClient clientOf(TestServer server) {
        return new ProtocolClient(server.uri(), server.token());
    }

    static List<Path> packsIn(Path data) {
        return Io.get(() -> {
            try (Stream<Path> files = Files.walk(data.resolve("packs"))) {
                return files.filter(file -> file.toString().endsWith(".pack"))
                        .sorted()
                        .toList();
            }
        });
    }

    static List<Path> packsHolding(Path data, byte[] content) {
        return packsIn(data).stream()
                .filter(pack -> positionOf(content, pack) >= 0)
                .toList();
    }

    /** Flips a bit in each stored copy of a small file. */
    static void damage(Path data, byte[] content) {
        List<Path> packs = packsHolding(data, content);
        assertThat(packs).isNotEmpty();
        for (Path pack : packs) {
            byte[] bytes = Io.get(() -> Files.readAllBytes(pack));
            bytes[positionOf(content, pack)] ^= 1;
            Io.run(() -> Files.write(pack, bytes));
        }
    }

    static void copy(Path from, Path to) {
        Io.run(() -> {
            DurableFiles.deleteTree(to);
            try (Stream<Path> files = Files.walk(from)) {
                for (Path file : files.toList()) {
                    Files.copy(file, to.resolve(from.relativize(file)));
                }
            }
        });
    }

    private static int positionOf(byte[] content, Path pack) {
        return Io.get(() -> Files.readString(pack, StandardCharsets.ISO_8859_1))
                .indexOf(new String(content, StandardCharsets.ISO_8859_1));
    }
}
