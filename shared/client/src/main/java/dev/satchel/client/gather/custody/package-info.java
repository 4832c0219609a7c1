/** Decides which source files of an open transaction need a private copy, and checks them at the commit. */
@NullMarked
package dev.satchel.client.gather.custody;

import org.jspecify.annotations.NullMarked;
