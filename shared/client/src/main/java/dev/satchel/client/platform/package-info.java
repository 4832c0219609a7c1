/**
 * Threads, events, metering and retry rules that every stage uses. Nothing here or below knows of transactions'
 * stages, the journal or a kind of remote.
 */
@NullMarked
package dev.satchel.client.platform;

import org.jspecify.annotations.NullMarked;
