/** The metadata editor, for one file or many. The window calls a key with its value a label. */
@NullMarked
package dev.satchel.desktop.window.metadata;

import org.jspecify.annotations.NullMarked;
