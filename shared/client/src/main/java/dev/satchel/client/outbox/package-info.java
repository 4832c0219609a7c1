/** The queue of committed transactions: their states, attempts, retries and progress, whatever their kind. */
@NullMarked
package dev.satchel.client.outbox;

import org.jspecify.annotations.NullMarked;
