/** Carries progress and outcomes back to whoever listens. */
@NullMarked
package dev.satchel.client.event;

import org.jspecify.annotations.NullMarked;
