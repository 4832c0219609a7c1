package dev.satchel.protocol.wire;

import dev.satchel.protocol.Revision;
import org.jspecify.annotations.Nullable;

/** Asks for the entries whose name or labels hold some text, in any letter case. They come in no set order. */
public record FindRequest(
        String text, @Nullable Revision at, @Nullable String after, int limit) {
    public static final JsonCodec<FindRequest> CODEC = new JsonCodec<>(
            (request, json) -> json.text("text", request.text)
                    .revision("at", request.at)
                    .text("after", request.after)
                    .number("limit", request.limit),
            json -> new FindRequest(
                    json.text("text"),
                    json.optionalRevision("at"),
                    json.optionalText("after"),
                    json.count("limit", WireApi.MAX_ITEMS)));
}
