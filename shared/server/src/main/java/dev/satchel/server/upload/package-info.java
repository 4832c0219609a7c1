/** A transaction before its commit: who owns it, the chunks that it has sent or leased, and its pages of changes. */
@NullMarked
package dev.satchel.server.upload;

import org.jspecify.annotations.NullMarked;
