/** A disk that fills, fails, or forgets what was not forced, beneath code that knows nothing of it. */
@NullMarked
package dev.satchel.testkit.disk;

import org.jspecify.annotations.NullMarked;
