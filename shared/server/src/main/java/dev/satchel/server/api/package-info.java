/** The routes of Satchel's own protocol, and {@code /healthz}. */
@NullMarked
package dev.satchel.server.api;

import org.jspecify.annotations.NullMarked;
