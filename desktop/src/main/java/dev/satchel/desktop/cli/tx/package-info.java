/** {@code satchel tx}: inspecting transactions, and getting blocked ones going again. */
@NullMarked
package dev.satchel.desktop.cli.tx;

import org.jspecify.annotations.NullMarked;
