/** What a remote has taken: its commits, the versions of a file, going back to them, and delivery receipts. */
@NullMarked
package dev.satchel.desktop.window.history;

import org.jspecify.annotations.NullMarked;
