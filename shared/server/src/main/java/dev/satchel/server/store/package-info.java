/** Where packs are kept: a folder, or S3. A store knows nothing of what is in a pack. */
@NullMarked
package dev.satchel.server.store;

import org.jspecify.annotations.NullMarked;
