/** The values that clients, servers and remotes all speak in: paths, entries, changes, conflicts and problems. */
@NullMarked
package dev.satchel.protocol;

import org.jspecify.annotations.NullMarked;
