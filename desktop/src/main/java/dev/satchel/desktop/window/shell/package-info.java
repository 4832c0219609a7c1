/** The frame of the window. It lays out the pages and panels that {@code WindowModule} lists. */
@NullMarked
package dev.satchel.desktop.window.shell;

import org.jspecify.annotations.NullMarked;
