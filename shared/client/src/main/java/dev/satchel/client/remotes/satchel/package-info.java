/**
 * The remote for a Satchel server, which speaks the protocol of {@code dev.satchel.protocol.wire}.
 *
 * <p>Going up, {@link dev.satchel.client.remotes.satchel.UploadPipeline} reads and cuts files into batches, asks which chunks are
 * missing and sends those. Coming down, {@link dev.satchel.client.remotes.satchel.DownloadPipeline} asks for many chunks at a time.
 * Both hold a fixed number of buffers, and a {@link dev.satchel.client.remotes.satchel.RequestPacer} fits their requests to the link.
 */
@NullMarked
package dev.satchel.client.remotes.satchel;

import org.jspecify.annotations.NullMarked;
