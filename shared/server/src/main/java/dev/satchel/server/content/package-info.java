/** Writes chunks into packs, and reads chunks and files out of them. */
@NullMarked
package dev.satchel.server.content;

import org.jspecify.annotations.NullMarked;
