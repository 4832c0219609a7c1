package dev.satchel.protocol.wire;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks for those of some paths that exist. The reply's {@code next}, if any, is the number of paths it dealt with.
 *
 * @param at null for the newest revision
 */
public record StatRequest(List<RemotePath> paths, @Nullable Revision at) {
    public static final JsonCodec<StatRequest> CODEC = new JsonCodec<>(
            (request, json) -> json.texts("paths", request.paths).revision("at", request.at),
            json -> new StatRequest(json.texts("paths", RemotePath::of), json.optionalRevision("at")));
}
