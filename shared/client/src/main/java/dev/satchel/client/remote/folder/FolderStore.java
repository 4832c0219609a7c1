package dev.satchel.client.remote.folder;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.publish.Disk;
import dev.satchel.client.publish.Manifest;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.plain.PathLengths;
import dev.satchel.client.remote.plain.Publisher;
import dev.satchel.client.remote.plain.Stage;
import dev.satchel.client.remote.plain.Store;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.client.remote.plain.Workers;
import dev.satchel.client.source.RangeStream;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads a folder. Links, pipes and the like are not listed, and no link is followed. */
record FolderStore(Mount mount, Cancellation cancellation) implements Store {
    /** Size and time outlast a rename, and are the same on each computer that mounts the share. */
    static String tagOf(BasicFileAttributes file) {
        return file.size() + "-" + file.lastModifiedTime().toMillis();
    }

    static boolean isStill(Stored seen, BasicFileAttributes found) {
        return seen.isFolder()
                ? found.isDirectory()
                : found.isRegularFile()
                        && (seen.tag().equals(Stored.ANY) || seen.tag().equals(tagOf(found)));
    }

    @Override
    public RemoteStatus check() {
        List<String> caveats = Files.isWritable(mount.folder())
                ? List.of()
                : List.of("You may read this folder, but not write to it.");
        return new RemoteStatus(null, "", false, null, caveats);
    }

    @Override
    public Optional<Stored> stat(Stored folder, String name) {
        cancellation.check();
        Path parent = locate(folder);
        try {
            Path file = parent.resolve(name);
            return parent.equals(file.getParent()) ? describe(folder, file) : Optional.empty();
        } catch (InvalidPathException noSuchNameHere) {
            return Optional.empty();
        }
    }

    @Override
    public void list(Stored folder, Consumer<Stored> each) {
        Path place = locate(folder);
        try (DirectoryStream<Path> children = Files.newDirectoryStream(place)) {
            for (Path child : children) {
                cancellation.check();
                describe(folder, child).ifPresent(each);
            }
        } catch (NoSuchFileException gone) {
            mount.require();
        } catch (IOException e) {
            throw LocalProblems.of(place, e);
        } catch (DirectoryIteratorException e) {
            throw LocalProblems.of(place, requireNonNull(e.getCause()));
        }
    }

    @Override
    public InputStream read(Stored file, long offset) {
        Path place = locate(file);
        Runnable check = () -> {
            if (Disk.look(place).filter(found -> isStill(file, found)).isEmpty()) {
                throw file.changed();
            }
        };
        check.run();
        return new RangeStream(place, offset, file.size() - offset, check);
    }

    /** A system refuses a path that is too long before it looks for it, so it is asked for one that is not there. */
    @Override
    public void requireRoom(String location, RemotePath path) {
        Path absent = Disk.resolve(mount.folder(), Manifest.HOME.child("none"));
        if (Disk.look(absent).isPresent()) {
            return;
        }
        try {
            Disk.look(absent.resolve(location));
        } catch (InvalidPathException refusedByName) {
            // Staging says which name it is.
        } catch (SatchelException e) {
            throw PathLengths.tooLong(path, "the disk of " + mount.folder()).causedBy(e);
        }
    }

    @Override
    public Stage stage(Delivery delivery, Workers workers) {
        return new FolderStage(this, staging(delivery), Stage.of(delivery.id()));
    }

    @Override
    public Publisher publisher(Delivery delivery, Workers workers) {
        return new FolderPublisher(mount, staging(delivery), Stage.of(delivery.id()), cancellation);
    }

    /** Any failure may come from a share that has just gone. */
    @Override
    public SatchelException explain(SatchelException failure) {
        if (failure.code() != ProblemCode.CANCELLED) {
            mount.require();
        }
        return failure;
    }

    private Staging staging(Delivery delivery) {
        return new Staging(mount.folder(), Stage.of(delivery.id()));
    }

    private Path locate(Stored entry) {
        return mount.folder().resolve(entry.location());
    }

    private static Optional<Stored> describe(Stored folder, Path file) {
        String name = String.valueOf(file.getFileName());
        return Disk.look(file).flatMap(found -> {
            Instant modified = found.lastModifiedTime().toInstant();
            if (found.isDirectory()) {
                return folder.folder(name, modified);
            }
            boolean executable = found instanceof PosixFileAttributes posix
                    && posix.permissions().contains(PosixFilePermission.OWNER_EXECUTE);
            return found.isRegularFile()
                    ? folder.file(name, found.size(), modified, executable, tagOf(found))
                    : Optional.empty();
        });
    }
}
