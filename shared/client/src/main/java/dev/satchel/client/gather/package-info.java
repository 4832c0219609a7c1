/** Open transactions: turning gestures into steps, keeping them in the journal, and handing them to the outbox. */
@NullMarked
package dev.satchel.client.gather;

import org.jspecify.annotations.NullMarked;
