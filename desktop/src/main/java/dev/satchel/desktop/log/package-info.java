/** The program's log: one line an event, with no secrets and no control characters. */
@NullMarked
package dev.satchel.desktop.log;

import org.jspecify.annotations.NullMarked;
