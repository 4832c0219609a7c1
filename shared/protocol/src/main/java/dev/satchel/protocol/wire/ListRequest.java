package dev.satchel.protocol.wire;

import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import org.jspecify.annotations.Nullable;

/**
 * Asks for what is in a folder, in path order, without the folder itself. A file lists as itself.
 *
 * @param at null for the newest revision
 * @param after a page's {@code next}, which is the last path it holds
 */
public record ListRequest(
        RemotePath path,
        boolean recursive,
        @Nullable Revision at,
        @Nullable String after,
        int limit) {
    public static final JsonCodec<ListRequest> CODEC = new JsonCodec<>(
            (request, json) -> json.text("path", request.path)
                    .flag("recursive", request.recursive)
                    .revision("at", request.at)
                    .text("after", request.after)
                    .number("limit", request.limit),
            json -> new ListRequest(
                    json.path("path"),
                    json.flag("recursive"),
                    json.optionalRevision("at"),
                    json.optionalText("after"),
                    json.count("limit", WireApi.MAX_ITEMS)));
}
