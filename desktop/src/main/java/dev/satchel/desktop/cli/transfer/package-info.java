/** The commands that move bytes, {@code get} and {@code sync}, and how any command waits for a delivery. */
@NullMarked
package dev.satchel.desktop.cli.transfer;

import org.jspecify.annotations.NullMarked;
