/**
 * The frame of the window. It lays out the pages and panels that {@code WindowModule} lists, and names none of them.
 */
@NullMarked
package dev.satchel.desktop.window.shell;

import org.jspecify.annotations.NullMarked;
