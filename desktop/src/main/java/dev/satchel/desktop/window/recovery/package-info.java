/** What can be done for any unfinished upload: copying or saving its files, taking it back, sending it elsewhere. */
@NullMarked
package dev.satchel.desktop.window.recovery;

import org.jspecify.annotations.NullMarked;
