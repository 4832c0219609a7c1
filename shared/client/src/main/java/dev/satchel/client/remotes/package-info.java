/** Opens the remote for an address. Each kind of remote has a package below this one. */
@NullMarked
package dev.satchel.client.remotes;

import org.jspecify.annotations.NullMarked;
