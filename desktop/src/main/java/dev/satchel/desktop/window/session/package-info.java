/**
 * What the features of the window share in place of knowing each other: the remote, the open transaction, the folder
 * and selection, and the client's events. All of it belongs to the UI thread.
 */
@NullMarked
package dev.satchel.desktop.window.session;

import org.jspecify.annotations.NullMarked;
