/**
 * The window, one package for each feature. A feature has views, which hold controls and decide nothing, and view
 * models, which hold state and touch no control. Features share state only through {@code session}, though one may open
 * another's sheet. {@code shell} lays them out.
 */
@NullMarked
package dev.satchel.desktop.window;

import org.jspecify.annotations.NullMarked;
