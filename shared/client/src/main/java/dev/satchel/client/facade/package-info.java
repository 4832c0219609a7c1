/** Implements the client's API on the other packages, and wires them together. */
@NullMarked
package dev.satchel.client.facade;

import org.jspecify.annotations.NullMarked;
