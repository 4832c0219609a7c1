/**
 * The local disk: reading source files, and writing files so that each appears whole. Files are written and verified
 * in a {@link StagingFolder}, and a {@link DestinationFolder} then gives them their real names.
 */
@NullMarked
package dev.satchel.client.platform.disk;

import org.jspecify.annotations.NullMarked;
