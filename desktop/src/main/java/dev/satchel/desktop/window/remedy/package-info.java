/** Unblocking a transaction: deciding conflicts, mending source files, signing in, sending again. */
@NullMarked
package dev.satchel.desktop.window.remedy;

import org.jspecify.annotations.NullMarked;
