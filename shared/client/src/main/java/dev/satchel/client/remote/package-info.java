/** What every kind of remote offers the rest of the client, in terms of files and opaque versions. */
@NullMarked
package dev.satchel.client.remote;

import org.jspecify.annotations.NullMarked;
