/** The queued transactions: their states, attempts, retries and progress, whatever their kind. */
@NullMarked
package dev.satchel.client.deliver.outbox;

import org.jspecify.annotations.NullMarked;
