/** Builds the packages: the program's folder, then a runtime by jlink, an image by jpackage, and a package from that. */
@NullMarked
package dev.satchel.installer;

import org.jspecify.annotations.NullMarked;
