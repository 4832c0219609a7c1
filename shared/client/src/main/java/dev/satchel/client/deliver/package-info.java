/**
 * The second stage: queued transactions, both uploads and downloads. This package has the interfaces between the
 * {@code outbox}, which schedules attempts, and the driver of each kind of transaction, which makes them.
 */
@NullMarked
package dev.satchel.client.deliver;

import org.jspecify.annotations.NullMarked;
