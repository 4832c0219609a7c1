package dev.satchel.client.remotes.satchel;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.ChunkTree;
import java.security.MessageDigest;

/**
 * A place in a large file up to which the server has everything, so that the next attempt need not read that part again.
 * A digest's state cannot be stored, so after a restart the file is read again, though not sent again.
 */
final class UploadCheckpoint {
    final OutgoingFile file;
    final long offset;
    final ChunkTree.Builder tree;

    /** Of the content before {@link #offset}; filled in when hashing has come that far. */
    MessageDigest whole = Sha256.newDigest();

    UploadCheckpoint(OutgoingFile file, long offset, ChunkTree.Builder tree) {
        this.file = file;
        this.offset = offset;
        this.tree = tree;
    }
}
