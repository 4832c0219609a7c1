package dev.satchel.protocol;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A remote's confirmation that it has applied a transaction; also one line of its log.
 *
 * @param revision null on a remote that has no revisions
 */
public record Receipt(String transaction, @Nullable Revision revision, String author, String message, Instant time) {}
