/** The queue of committed transactions: their states, attempts, retries and progress, whatever their kind. */
@NullMarked
package dev.satchel.client.deliver.outbox;

import org.jspecify.annotations.NullMarked;
