/** Local files: writing them so that a power cut loses nothing, and putting their failures into words. */
@NullMarked
package dev.satchel.storage.disk;

import org.jspecify.annotations.NullMarked;
