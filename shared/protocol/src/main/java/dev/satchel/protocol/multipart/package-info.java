/**
 * Reads and writes {@code multipart/*} bodies of any size as streams. Start at {@link
 * dev.satchel.protocol.multipart.MultipartReader} and {@link dev.satchel.protocol.multipart.MultipartWriter}.
 */
@NullMarked
package dev.satchel.protocol.multipart;

import org.jspecify.annotations.NullMarked;
