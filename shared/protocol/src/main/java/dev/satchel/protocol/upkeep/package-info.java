/** Looking after a server's data, in the same terms whether it is open in this process or behind its address. */
@NullMarked
package dev.satchel.protocol.upkeep;

import org.jspecify.annotations.NullMarked;
