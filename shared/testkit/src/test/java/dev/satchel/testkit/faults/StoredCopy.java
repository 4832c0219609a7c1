package dev.satchel.testkit.faults;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNullElse;

import com.google.common.graph.Traverser;
import com.google.common.primitives.Bytes;
import dev.satchel.testkit.Io;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Where some content lies in a pack or a private copy. It is found by its bytes, so it needs no format. */
record StoredCopy(Path file, int offset, int length) {
    /** Every sound copy below the folder. The piece must be smaller than a chunk. */
    static List<StoredCopy> allOf(ModelFile.Piece piece, Path folder) {
        byte[] content = piece.bytes();
        List<StoredCopy> copies = new ArrayList<>();
        for (File file : Traverser.<File>forTree(each -> List.of(requireNonNullElse(each.listFiles(), new File[0])))
                .depthFirstPreOrder(folder.toFile())) {
            int offset = file.isFile() ? Bytes.indexOf(read(file.toPath()), content) : -1;
            if (offset >= 0) {
                copies.add(new StoredCopy(file.toPath(), offset, content.length));
            }
        }
        return copies;
    }

    /** Flips one bit of it, unless the file has gone since. */
    void damage(SplittableRandom random) {
        long position = (long) offset + random.nextInt(length);
        Io.run(() -> {
            try (FileChannel channel = FileChannel.open(file, READ, WRITE)) {
                ByteBuffer one = ByteBuffer.allocate(1);
                channel.read(one, position);
                channel.write(ByteBuffer.wrap(new byte[] {(byte) (one.get(0) ^ (1 << random.nextInt(8)))}), position);
            } catch (NoSuchFileException swept) {
                // Its content has moved to another pack, which the checks allow for.
            }
        });
    }

    private static byte[] read(Path file) {
        return Io.get(() -> {
            try {
                return Files.readAllBytes(file);
            } catch (NoSuchFileException swept) {
                return new byte[0];
            }
        });
    }
}
