/** The first start, connecting to a remote, and signing in to one. */
@NullMarked
package dev.satchel.desktop.window.connect;

import org.jspecify.annotations.NullMarked;
