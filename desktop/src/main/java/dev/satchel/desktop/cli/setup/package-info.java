/** The commands that set a home up and check it: {@code remote} and {@code doctor}. */
@NullMarked
package dev.satchel.desktop.cli.setup;

import org.jspecify.annotations.NullMarked;
