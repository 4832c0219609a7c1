/** Maintenance of a server's data, with one interface for data that is open in this process and for a server over HTTP. */
@NullMarked
package dev.satchel.protocol.upkeep;

import org.jspecify.annotations.NullMarked;
