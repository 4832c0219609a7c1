/** The drop area, which adds local files and folders to the open transaction. */
@NullMarked
package dev.satchel.desktop.window.drop;

import org.jspecify.annotations.NullMarked;
