/** The tree under {@code /files}, for programs that speak plain HTTP. */
@NullMarked
package dev.satchel.server.files;

import org.jspecify.annotations.NullMarked;
