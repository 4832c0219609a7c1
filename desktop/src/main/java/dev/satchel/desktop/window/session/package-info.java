/**
 * The state that the window's features share, so that they need not know each other: the remote, the open transaction,
 * the folder and selection, and the client's events. Its properties belong to the UI thread.
 */
@NullMarked
package dev.satchel.desktop.window.session;

import org.jspecify.annotations.NullMarked;
