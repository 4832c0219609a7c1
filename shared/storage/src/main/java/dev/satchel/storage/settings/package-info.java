/** The settings file of a client or a server, and its typed keys. */
@NullMarked
package dev.satchel.storage.settings;

import org.jspecify.annotations.NullMarked;
