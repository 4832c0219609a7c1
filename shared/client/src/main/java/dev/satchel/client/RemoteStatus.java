package dev.satchel.client;

import dev.satchel.protocol.Revision;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a remote says of itself.
 *
 * @param user who the credentials belong to; empty if it does not say
 * @param time the remote's clock
 * @param caveats what this one cannot promise though others of its kind can, a sentence each
 */
public record RemoteStatus(
        @Nullable Revision revision,
        String user,
        boolean admin,
        @Nullable Instant time,
        List<String> caveats) {}
