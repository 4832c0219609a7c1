/**
 * What every feature of the window is built from: texts, background work, dialogs and small controls. It never calls
 * the client.
 */
@NullMarked
package dev.satchel.desktop.window.ui;

import org.jspecify.annotations.NullMarked;
