/** The commands that read a remote: {@code ls}, {@code find} and {@code log}. */
@NullMarked
package dev.satchel.desktop.cli.browse;

import org.jspecify.annotations.NullMarked;
