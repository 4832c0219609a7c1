/** Turns each gesture (an add, a move, a delete, a label) into steps of the open transaction. */
@NullMarked
package dev.satchel.client.gather.edit;

import org.jspecify.annotations.NullMarked;
