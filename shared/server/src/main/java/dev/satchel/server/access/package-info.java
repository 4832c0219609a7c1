/** Who is asking, and what they may do. */
@NullMarked
package dev.satchel.server.access;

import org.jspecify.annotations.NullMarked;
