/** When a change is in conflict, as the server and the other remotes must all judge it. */
@NullMarked
package dev.satchel.protocol.conflict;

import org.jspecify.annotations.NullMarked;
