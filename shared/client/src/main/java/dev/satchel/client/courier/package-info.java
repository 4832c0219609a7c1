/** What the outbox asks of each kind of transaction, so that uploads and downloads share one queue and one state machine. */
@NullMarked
package dev.satchel.client.courier;

import org.jspecify.annotations.NullMarked;
