/** Read-only WebDAV (RFC 4918, class 1) over {@code /files}. */
@NullMarked
package dev.satchel.server.dav;

import org.jspecify.annotations.NullMarked;
