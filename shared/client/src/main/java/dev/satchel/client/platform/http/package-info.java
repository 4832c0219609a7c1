/**
 * The one HTTP client that remotes and downloads share.
 *
 * <p>It sends what it is given, once: it follows no redirect, repeats nothing and decompresses nothing. Every wait ends
 * on silence or cancellation, and a failure of the link is a {@link dev.satchel.protocol.SatchelException}, so an
 * {@link java.io.IOException} that a caller meets is about its own files.
 */
@NullMarked
package dev.satchel.client.platform.http;

import org.jspecify.annotations.NullMarked;
