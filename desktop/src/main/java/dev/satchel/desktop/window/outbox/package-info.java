/** The outbox: each upload and download, how far it has come, and whether its files are safe. */
@NullMarked
package dev.satchel.desktop.window.outbox;

import org.jspecify.annotations.NullMarked;
