/** Resumable uploads by tus 1.0.0. All their state is in the catalog, so any server can take any request. */
@NullMarked
package dev.satchel.server.tus;

import org.jspecify.annotations.NullMarked;
