package dev.satchel.server.store;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.function.Consumer;

/** A folder for what is too large for the heap and need not survive a restart. */
public record ScratchFolder(Path folder) {

    /** A new file that is deleted when it is closed. Outside Windows it is unlinked at once, so a crash leaves nothing. */
    public FileChannel open() {
        return ServerDisk.call(() -> {
            Files.createDirectories(folder);
            return FileChannel.open(
                    folder.resolve(UUID.randomUUID() + ".tmp"),
                    StandardOpenOption.CREATE_NEW,
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        });
    }

    /** Reads such a file from its start. Closing the stream leaves the file open. */
    public static InputStream reread(FileChannel file) {
        return ServerDisk.call(() -> new BufferedInputStream(Channels.newInputStream(file.position(0)), 64 << 10) {
            @Override
            public void close() {}
        });
    }

    /** What {@code writer} writes, to be read once it has returned. Close the stream. */
    public InputStream spool(Consumer<OutputStream> writer) {
        FileChannel file = open();
        return ServerDisk.call(() -> {
            try {
                writer.accept(Channels.newOutputStream(file));
                return Channels.newInputStream(file.position(0));
            } catch (IOException | RuntimeException e) {
                file.close();
                throw e;
            }
        });
    }
}
