/** The frame of the window, which puts the features side by side. Only it knows them all. */
@NullMarked
package dev.satchel.desktop.window.shell;

import org.jspecify.annotations.NullMarked;
