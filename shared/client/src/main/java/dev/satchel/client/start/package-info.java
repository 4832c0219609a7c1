/** Opens a client for another Java program. */
@NullMarked
package dev.satchel.client.start;

import org.jspecify.annotations.NullMarked;
