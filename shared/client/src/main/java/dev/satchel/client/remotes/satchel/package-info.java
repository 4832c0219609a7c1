/**
 * The remote for a Satchel server, which speaks the protocol of {@code dev.satchel.protocol.wire}.
 *
 * <p>For an upload, {@link UploadPipeline} cuts files into batches of chunks, asks which chunks are missing and sends
 * those. For a download, {@link DownloadPipeline} asks for many chunks at a time. A {@link ServerLink} says how large
 * their requests are, and how much they hold ahead.
 */
@NullMarked
package dev.satchel.client.remotes.satchel;

import org.jspecify.annotations.NullMarked;
