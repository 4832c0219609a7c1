/** How a panel joins the window. Satchel's own panels and those of extensions use the same interface. */
@NullMarked
package dev.satchel.panel;

import org.jspecify.annotations.NullMarked;
