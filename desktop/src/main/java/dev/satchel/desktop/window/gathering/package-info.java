/** The panel that lists the open transaction, and commits, discards, undoes and rearranges it. */
@NullMarked
package dev.satchel.desktop.window.gathering;

import org.jspecify.annotations.NullMarked;
