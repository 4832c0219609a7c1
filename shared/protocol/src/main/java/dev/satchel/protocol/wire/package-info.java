/**
 * The messages of Satchel's own HTTP protocol, as {@code docs/protocol.md} describes them. Each message carries its
 * {@link dev.satchel.protocol.wire.JsonCodec}. They use Jackson's streaming layer alone, which starts quickly.
 */
@NullMarked
package dev.satchel.protocol.wire;

import org.jspecify.annotations.NullMarked;
