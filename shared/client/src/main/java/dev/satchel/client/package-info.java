/**
 * The client's API, which both the window and the command line are built on. Begin at
 * {@link dev.satchel.client.Satchel}.
 *
 * <p>All of it is safe from any thread. A method may do I/O and block unless it says otherwise, and fails with a
 * {@link dev.satchel.protocol.SatchelException}. Stop a call with a {@link dev.satchel.client.Cancellation}, never with
 * an interrupt, which would close the journal.
 */
@NullMarked
package dev.satchel.client;

import org.jspecify.annotations.NullMarked;
