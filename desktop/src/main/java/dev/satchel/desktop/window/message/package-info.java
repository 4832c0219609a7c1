/** The message box, which gives the open transaction its message. */
@NullMarked
package dev.satchel.desktop.window.message;

import org.jspecify.annotations.NullMarked;
