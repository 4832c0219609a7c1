/** How both ends name a place in an S3 bucket. */
@NullMarked
package dev.satchel.protocol.s3;

import org.jspecify.annotations.NullMarked;
