/** The {@code dav:} and {@code davs:} remote: a WebDAV collection, staged in a hidden folder and published by MOVE. */
@NullMarked
package dev.satchel.client.remotes.dav;

import org.jspecify.annotations.NullMarked;
