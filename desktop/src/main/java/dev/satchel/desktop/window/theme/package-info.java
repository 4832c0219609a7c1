/** Light and dark. */
@NullMarked
package dev.satchel.desktop.window.theme;

import org.jspecify.annotations.NullMarked;
