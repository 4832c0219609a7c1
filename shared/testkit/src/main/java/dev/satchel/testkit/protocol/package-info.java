/** Speaks to a server in its own protocol, with none of the client's code in between. */
@NullMarked
package dev.satchel.testkit.protocol;

import org.jspecify.annotations.NullMarked;
