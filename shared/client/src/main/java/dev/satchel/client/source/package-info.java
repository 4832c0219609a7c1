/** Local files as sources: finding them, noticing that they have changed, reading them, and keeping a private copy. */
@NullMarked
package dev.satchel.client.source;

import org.jspecify.annotations.NullMarked;
