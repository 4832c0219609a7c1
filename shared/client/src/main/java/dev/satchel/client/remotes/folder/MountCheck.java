package dev.satchel.client.remotes.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Tells whether the folder is really there, or is only the empty mount point of its share.
 *
 * @param seenMarker a local file that is made once the folder has been seen with Satchel's own folder in it
 */
record MountCheck(Path folder, Path seenMarker, MountTable table) {

    /** Throws {@link ProblemCode#UNREACHABLE} if the folder is missing or not mounted. */
    void require() {
        Path own = LocalIo.resolve(folder, CommitManifest.HOME);
        if (Files.isDirectory(own)) {
            remember();
        } else if (Files.isRegularFile(folder)) {
            throw ProblemCode.INVALID_ADDRESS.exception("%s is a file. Give the address of a folder.", folder);
        } else if (!Files.isDirectory(folder)) {
            throw ProblemCode.UNREACHABLE.exception(
                    "%s is not there. Mount its disk or share, or make the folder.", folder);
        } else if (table.awaitsAMount(folder) || (Files.exists(seenMarker) && isEmpty())) {
            throw ProblemCode.UNREACHABLE.exception(
                    "%s does not seem to be mounted. Mount it; or, to use it as it is, make the folder %s.",
                    folder, own);
        }
    }

    private void remember() {
        if (!Files.exists(seenMarker)) {
            byte[] text = folder.toString().getBytes(UTF_8);
            LocalIo.run(seenMarker, () -> DurableFiles.replace(seenMarker, text));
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
