/** The {@code file:} remote: a folder on a disk or a mounted share, published as downloads are. */
@NullMarked
package dev.satchel.client.remotes.folder;

import org.jspecify.annotations.NullMarked;
