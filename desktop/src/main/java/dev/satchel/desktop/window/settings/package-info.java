/** The Settings sheet: remotes and their secrets, the network, limits and ignore rules. */
@NullMarked
package dev.satchel.desktop.window.settings;

import org.jspecify.annotations.NullMarked;
