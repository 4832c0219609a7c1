package dev.satchel.protocol.wire;

import dev.satchel.protocol.Revision;
import java.time.Instant;

/**
 * What a server says of itself and of the caller.
 *
 * @param id names this history of revisions; servers that share a catalog have the same one
 * @param oldest the oldest revision that can still be read
 */
public record ServerInfo(
        String id, Revision revision, Revision oldest, String user, TokenRole role, Instant time, ServerLimits limits) {
    public static final JsonCodec<ServerInfo> CODEC = new JsonCodec<>(
            (info, json) -> json.text("id", info.id)
                    .revision("revision", info.revision)
                    .revision("oldest", info.oldest)
                    .text("user", info.user)
                    .choice("role", info.role)
                    .number("time", info.time.toEpochMilli())
                    .object("limits", info.limits, ServerLimits.CODEC),
            json -> new ServerInfo(
                    json.text("id"),
                    json.revision("revision"),
                    json.revision("oldest"),
                    json.text("user"),
                    json.choice("role", TokenRole.class),
                    json.time("time"),
                    json.object("limits", ServerLimits.CODEC)));
}
