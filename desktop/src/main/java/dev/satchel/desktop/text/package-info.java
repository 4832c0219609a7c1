/** Values put into words, for the window, the command line and the log. */
@NullMarked
package dev.satchel.desktop.text;

import org.jspecify.annotations.NullMarked;
