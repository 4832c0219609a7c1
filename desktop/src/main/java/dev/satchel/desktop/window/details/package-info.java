/** What there is to know about the selection: its size, its state, its checksum and, for a picture, a preview. */
@NullMarked
package dev.satchel.desktop.window.details;

import org.jspecify.annotations.NullMarked;
