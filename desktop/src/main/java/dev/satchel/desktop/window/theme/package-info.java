/** The light and dark themes, and following the system's choice. */
@NullMarked
package dev.satchel.desktop.window.theme;

import org.jspecify.annotations.NullMarked;
