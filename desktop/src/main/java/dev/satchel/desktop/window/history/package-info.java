/** A remote's history: its commits, the versions of a file, restoring them, and delivery receipts. */
@NullMarked
package dev.satchel.desktop.window.history;

import org.jspecify.annotations.NullMarked;
