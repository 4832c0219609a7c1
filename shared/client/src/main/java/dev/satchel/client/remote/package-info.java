/**
 * The interface that each kind of remote implements, in terms of files and opaque versions. The implementations are in
 * {@code dev.satchel.client.remotes}.
 */
@NullMarked
package dev.satchel.client.remote;

import org.jspecify.annotations.NullMarked;
