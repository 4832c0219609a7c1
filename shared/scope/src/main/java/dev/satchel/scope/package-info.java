/**
 * A client-side transaction scope. Components that know nothing of each other record changes, as plain data, in the
 * {@linkplain dev.satchel.scope.AmbientTransaction ambient transaction}; when the outermost {@link
 * dev.satchel.scope.Scope} completes, a {@link dev.satchel.scope.Sink} takes them all at once.
 *
 * <p>Start at {@link dev.satchel.scope.Transactions}. The package needs only the JDK.
 */
@NullMarked
package dev.satchel.scope;

import org.jspecify.annotations.NullMarked;
