package dev.satchel.protocol.chunk;

import java.io.IOException;

/** Takes chunks as they are made. An index chunk comes after all that it lists. */
@FunctionalInterface
public interface ChunkSink {
    /** The bytes are valid only during the call. */
    void accept(ChunkRef chunk, byte[] bytes, int offset, int length) throws IOException;
}
