/** Walks the local files and folders that a user adds. */
@NullMarked
package dev.satchel.client.gather.scan;

import org.jspecify.annotations.NullMarked;
