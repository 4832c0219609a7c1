package dev.satchel.protocol.chunk;

import java.io.IOException;

/** A way to read chunks. */
@FunctionalInterface
public interface ChunkSource {
    /** All the chunk's bytes, which the source has checked against its digest if it has cause to doubt them. */
    byte[] read(ChunkRef chunk) throws IOException;
}
