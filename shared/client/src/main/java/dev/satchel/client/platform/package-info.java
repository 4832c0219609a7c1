/**
 * Threads, events, metering, retry rules and the loading of extensions, for the whole client. Nothing here or below
 * knows of a transaction's states, the journal or a kind of remote.
 */
@NullMarked
package dev.satchel.client.platform;

import org.jspecify.annotations.NullMarked;
