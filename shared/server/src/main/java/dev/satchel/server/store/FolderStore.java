package dev.satchel.server.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.satchel.storage.disk.BulkFile;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Packs as files, spread over 256 folders. */
public final class FolderStore implements PackStore {
    private static final Logger LOG = LoggerFactory.getLogger(FolderStore.class);

    private static final String STEP_MARK = "satchel-reached-";

    private final Path top;
    private final Set<Path> forcedFolders = ConcurrentHashMap.newKeySet();

    public FolderStore(Path top) {
        this.top = top;
    }

    @Override
    public void claim(String catalogId, boolean mayBeNew) {
        Path marker = top.resolve(StoreLayout.MARKER);
        try {
            if (!Files.exists(marker)) {
                StoreLayout.checkUnmarked(mayBeNew, top);
                DurableFiles.replace(marker, StoreLayout.marker(catalogId));
            }
            byte[] found = Files.readAllBytes(marker);
            StoreLayout.checkMarker(found, catalogId, top);
            if (StoreLayout.isOlder(found)) {
                DurableFiles.replace(marker, StoreLayout.marker(catalogId));
            }
        } catch (IOException e) {
            throw LocalProblems.of(top, e);
        }
    }

    @Override
    public Draft create(long id) {
        Path file = fileOf(id);
        Path folder = requireNonNull(file.getParent());
        try {
            // The folder may exist although the thread that made it has not forced it to disk yet.
            if (!forcedFolders.contains(folder)) {
                check();
                Files.createDirectories(folder);
                DurableFiles.forceFolder(top);
                forcedFolders.add(folder);
            }
            return new FileDraft(file, new BulkFile(file));
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }

    @Override
    public void replace(long id, FileChannel content) {
        Path file = fileOf(id);
        Path next = file.resolveSibling(file.getFileName() + ".new");
        ServerDisk.run(() -> {
            try (FileChannel out = FileChannel.open(
                    next, StandardOpenOption.CREATE, StandardOpenOption.TRUNCATE_EXISTING, StandardOpenOption.WRITE)) {
                ScratchFolder.reread(content).transferTo(Channels.newOutputStream(out));
                out.force(true);
            }
            DurableFiles.rename(next, file);
            DurableFiles.forceFolderOf(file);
        });
    }

    @Override
    public InputStream read(long id, long start, long length) {
        try {
            FileChannel channel = FileChannel.open(fileOf(id));
            return new StoreStream(Channels.newInputStream(channel.position(start)), length, ServerDisk::problem);
        } catch (NoSuchFileException e) {
            check();
            throw DamagedException.pack(id, e);
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }

    @Override
    public OptionalLong size(long id) {
        return ServerDisk.call(
                () -> describe(fileOf(id)).stream().mapToLong(Item::bytes).findFirst());
    }

    @Override
    public void delete(long id) {
        ServerDisk.run(() -> Files.deleteIfExists(fileOf(id)));
    }

    @Override
    public void forEach(Consumer<Item> visitor) {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(top, "[0-9a-f][0-9a-f]")) {
            for (Path folder : folders) {
                try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
                    for (Path file : files) {
                        describe(file).ifPresent(visitor);
                    }
                }
            }
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }

    @Override
    public Optional<byte[]> readNote(String name) {
        try {
            return Optional.of(Files.readAllBytes(top.resolve(name)));
        } catch (NoSuchFileException e) {
            check();
            return Optional.empty();
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }

    @Override
    public void writeNote(String name, byte[] content) {
        check();
        ServerDisk.run(() -> DurableFiles.replace(top.resolve(name), content));
    }

    @Override
    public void deleteNote(String name) {
        ServerDisk.run(() -> Files.deleteIfExists(top.resolve(name)));
    }

    /** The number is in the name of an empty file. */
    @Override
    public void markStep(long number) {
        ServerDisk.run(() -> {
            Files.write(top.resolve(STEP_MARK + number), new byte[0]);
            for (long earlier : stepMarks().headSet(number)) {
                Files.deleteIfExists(top.resolve(STEP_MARK + earlier));
            }
        });
    }

    @Override
    public long markedStep() {
        return ServerDisk.call(() -> requireNonNullElse(stepMarks().floor(Long.MAX_VALUE), 0L));
    }

    @Override
    public void check() {
        ServerDisk.run(() -> Files.size(top.resolve(StoreLayout.MARKER)));
    }

    @Override
    public void close() {}

    private NavigableSet<Long> stepMarks() throws IOException {
        NavigableSet<Long> numbers = new TreeSet<>();
        try (DirectoryStream<Path> marks = Files.newDirectoryStream(top, STEP_MARK + "*")) {
            for (Path mark : marks) {
                String number = String.valueOf(mark.getFileName()).substring(STEP_MARK.length());
                if (number.matches("\\d{1,18}")) {
                    numbers.add(Long.parseLong(number));
                }
            }
        }
        return numbers;
    }

    private Path fileOf(long id) {
        return top.resolve(StoreLayout.keyOf(id));
    }

    private static Optional<Item> describe(Path file) throws IOException {
        OptionalLong id = StoreLayout.idOf(String.valueOf(file.getFileName()));
        if (id.isEmpty()) {
            return Optional.empty();
        }
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return Optional.of(new Item(
                    id.getAsLong(),
                    attributes.size(),
                    attributes.lastModifiedTime().toInstant()));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    /** Written under its final name: until the catalog names a pack, nothing reads it. */
    private static final class FileDraft implements Draft {
        private final Path file;
        private final BulkFile content;
        private boolean finished;

        FileDraft(Path file, BulkFile content) {
            this.file = file;
            this.content = content;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            ServerDisk.run(() -> content.write(bytes, offset, length));
        }

        @Override
        public void finish() {
            ServerDisk.run(() -> {
                content.force();
                DurableFiles.forceFolderOf(file);
                finished = true;
            });
        }

        @Override
        public void close() {
            try {
                content.close();
                if (!finished) {
                    Files.deleteIfExists(file);
                }
            } catch (IOException e) {
                LOG.warn("{} is left for the sweep", file, e);
            }
        }
    }
}
