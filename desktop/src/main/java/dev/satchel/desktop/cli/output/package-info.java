/** How a command prints, as text or as JSON, and the exit codes. */
@NullMarked
package dev.satchel.desktop.cli.output;

import org.jspecify.annotations.NullMarked;
