/** A remote's files as this user sees them: the cached listing, with pending changes laid over it. */
@NullMarked
package dev.satchel.client.gather.browse;

import org.jspecify.annotations.NullMarked;
