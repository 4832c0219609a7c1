/**
 * Staged publishing on a local file system. Files are written and verified in a {@link
 * dev.satchel.client.publish.Staging}, and a {@link dev.satchel.client.publish.Destination} then gives them their real
 * names. A {@link dev.satchel.client.publish.Manifest} tells other programs what has been published.
 */
@NullMarked
package dev.satchel.client.publish;

import org.jspecify.annotations.NullMarked;
