/** The commands that work on the open transaction, from {@code add} to {@code commit} and {@code rollback}. */
@NullMarked
package dev.satchel.desktop.cli.gather;

import org.jspecify.annotations.NullMarked;
