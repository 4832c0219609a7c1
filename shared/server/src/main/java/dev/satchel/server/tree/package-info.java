/** Reads the tree of files at a revision: entries, listings, differences, the log and searches. */
@NullMarked
package dev.satchel.server.tree;

import org.jspecify.annotations.NullMarked;
