package dev.satchel.client.support;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** Streams a file that takes its name only once it is whole. Where files have modes, only its owner can read it. */
final class AtomicExport {
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private AtomicExport() {}

    static void write(Path file, Content content) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw ProblemCode.LOCAL_FILE.exception("%s is a folder or a device. Give the name of a file.", file);
        }
        try {
            Path draft = Files.createTempFile(folder, ".", ".tmp");
            try {
                try (FileChannel channel = FileChannel.open(draft, WRITE)) {
                    OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
                    content.writeTo(out);
                    out.flush();
                    channel.force(true);
                }
                DurableFiles.rename(draft, file);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw LocalProblems.of(folder, e);
        }
    }
}
