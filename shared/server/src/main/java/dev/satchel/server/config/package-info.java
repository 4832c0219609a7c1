/** The keys of a server's settings. */
@NullMarked
package dev.satchel.server.config;

import org.jspecify.annotations.NullMarked;
