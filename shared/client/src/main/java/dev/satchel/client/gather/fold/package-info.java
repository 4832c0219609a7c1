/** Folds the steps of a transaction into its changes, and shows a tree as it will be after them. No I/O of its own. */
@NullMarked
package dev.satchel.client.gather.fold;

import org.jspecify.annotations.NullMarked;
