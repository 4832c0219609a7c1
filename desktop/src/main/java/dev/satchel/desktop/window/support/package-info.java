/** The Support page: every transaction of the journal or of a bundle, the doctor, and a server's unfinished uploads. */
@NullMarked
package dev.satchel.desktop.window.support;

import org.jspecify.annotations.NullMarked;
