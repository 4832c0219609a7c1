/**
 * The doctor's checks, exports and support bundles. Exports and bundles read the journal only through the
 * {@link dev.satchel.client.Inspector}.
 */
@NullMarked
package dev.satchel.client.support;

import org.jspecify.annotations.NullMarked;
