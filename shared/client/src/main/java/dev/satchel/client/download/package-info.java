/**
 * Downloads as transactions. A {@code Survey} compares the remote with the local folder and writes a {@code Plan}, a
 * {@code Fetch} stages the files that it names, and a {@code Publication} renames them into place. Each of the three
 * can be repeated after a crash.
 */
@NullMarked
package dev.satchel.client.download;

import org.jspecify.annotations.NullMarked;
