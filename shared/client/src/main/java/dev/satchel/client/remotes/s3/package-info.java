/**
 * The {@code s3:} remote. A large file waits as a multipart upload that is not completed, and a small one as a hidden
 * object that is copied into place. The AWS SDK is loaded with the first request, and sends through Satchel's own client.
 */
@NullMarked
package dev.satchel.client.remotes.s3;

import org.jspecify.annotations.NullMarked;
