package dev.satchel.desktop.owner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.satchel.storage.disk.DurableFiles;
import java.io.Closeable;
import java.io.IOException;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;

/** The folder in a home that holds the owner's lock and socket. Only its user can enter it. */
final class OwnerFolder {
    private static final String SOCKET = "socket";

    private final Path folder;
    private final Path socket;
    /** A file that holds the socket's path, if the socket could not be made in this folder. */
    private final Path pointer;

    OwnerFolder(Path home) {
        this.folder = home.resolve("owner");
        this.socket = folder.resolve(SOCKET);
        this.pointer = folder.resolve("socket-path");
    }

    /** Takes the lock, unless another process has it. The system frees it when the process ends, however it ends. */
    Optional<Closeable> tryLock() throws IOException {
        createPrivately();
        FileChannel file =
                FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean locked = false;
        try {
            locked = file.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return Optional.empty();
        } finally {
            if (!locked) {
                file.close();
            }
        }
        return locked ? Optional.of(file) : Optional.empty();
    }

    /** Opens the socket. Only the holder of the lock may. */
    ServerSocketChannel listen() throws IOException {
        removeSocket();
        try {
            return listenAt(socket);
        } catch (SocketException unsuitable) {
            // A socket's path ends at about 100 bytes, and some file systems hold no sockets at all.
            Path elsewhere = Files.createTempDirectory("satchel-").resolve(SOCKET);
            ServerSocketChannel channel = listenAt(elsewhere);
            Files.writeString(pointer, elsewhere.toString());
            return channel;
        }
    }

    /** Connects to the owner, if one is listening. */
    Optional<OwnerConnection> connect() {
        try {
            Path address = socketElsewhere().orElse(socket);
            return Files.exists(address, LinkOption.NOFOLLOW_LINKS)
                    ? Optional.of(new OwnerConnection(SocketChannel.open(UnixDomainSocketAddress.of(address))))
                    : Optional.empty();
        } catch (IOException nobodyThere) {
            return Optional.empty();
        }
    }

    void removeSocket() throws IOException {
        Optional<Path> elsewhere = socketElsewhere();
        if (elsewhere.isPresent()) {
            Files.deleteIfExists(elsewhere.get());
            Files.deleteIfExists(elsewhere.get().getParent());
        }
        Files.deleteIfExists(pointer);
        Files.deleteIfExists(socket);
    }

    private Optional<Path> socketElsewhere() throws IOException {
        if (!Files.exists(pointer)) {
            return Optional.empty();
        }
        Path named = Path.of(Files.readString(pointer));
        Path parent = named.getParent();
        // After a crash, another user may have made a temporary folder of that name. They must not be sent a token.
        boolean ours = parent != null
                && named.endsWith(SOCKET)
                && Files.isDirectory(parent, LinkOption.NOFOLLOW_LINKS)
                && Files.getOwner(parent, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(pointer));
        return ours ? Optional.of(named) : Optional.empty();
    }

    private void createPrivately() throws IOException {
        if (Files.isDirectory(folder)) {
            return;
        }
        Path home = requireNonNull(folder.getParent());
        DurableFiles.createFolders(requireNonNullElse(home.getParent(), home));
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            // On Windows it inherits the access list of the user's profile.
            Files.createDirectories(folder);
        }
        DurableFiles.forceFolder(requireNonNullElse(home.getParent(), home));
    }

    private static ServerSocketChannel listenAt(Path address) throws IOException {
        ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try {
            return channel.bind(UnixDomainSocketAddress.of(address));
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }
}
