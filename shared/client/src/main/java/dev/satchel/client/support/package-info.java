/** The doctor, exports and support bundles. It reads the journal only through the {@link dev.satchel.client.Inspector}. */
@NullMarked
package dev.satchel.client.support;

import org.jspecify.annotations.NullMarked;
