/**
 * Content as chunks that are named by their SHA-256.
 *
 * <p>{@link dev.satchel.protocol.chunk.Chunker} cuts a file where its content says, so an edit changes only the chunks
 * around it. The list of those chunks is stored as chunks too, in a {@link dev.satchel.protocol.chunk.ChunkTree}, so a
 * file of any size is named by one root.
 */
@NullMarked
package dev.satchel.protocol.chunk;

import org.jspecify.annotations.NullMarked;
