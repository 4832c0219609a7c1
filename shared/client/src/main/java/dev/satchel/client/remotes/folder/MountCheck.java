package dev.satchel.client.remotes.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Tells whether the folder is really there, or just the empty place where its share would be mounted. */
final class MountCheck {
    private final Path folder;
    private final Path token;
    private final MountTable table;

    /** @param token a local file that is made once the folder has been seen with Satchel's own folder in it */
    MountCheck(Path folder, Path token, MountTable table) {
        this.folder = folder;
        this.token = token;
        this.table = table;
    }

    Path folder() {
        return folder;
    }

    /** Throws as for a remote that is out of reach, unless the folder is there. */
    void require() {
        Path own = LocalIo.resolve(folder, CommitManifest.HOME);
        if (Files.isDirectory(own)) {
            remember();
        } else if (Files.isRegularFile(folder)) {
            throw ProblemCode.INVALID_ADDRESS.exception("%s is a file. Give the address of a folder.", folder);
        } else if (!Files.isDirectory(folder)) {
            throw ProblemCode.UNREACHABLE.exception(
                    "%s is not there. Mount its disk or share, or make the folder.", folder);
        } else if (table.awaitsAMount(folder) || (Files.exists(token) && isEmpty())) {
            throw ProblemCode.UNREACHABLE.exception(
                    "%s does not seem to be mounted. Mount it; or, to use it as it is, make the folder %s.",
                    folder, own);
        }
    }

    private void remember() {
        if (!Files.exists(token)) {
            LocalIo.run(
                    token, () -> DurableFiles.replace(token, folder.toString().getBytes(UTF_8)));
        }
    }

    private boolean isEmpty() {
        return LocalIo.get(folder, () -> {
            try (Stream<Path> children = Files.list(folder)) {
                return children.findAny().isEmpty();
            }
        });
    }
}
