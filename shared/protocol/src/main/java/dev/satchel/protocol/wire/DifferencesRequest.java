package dev.satchel.protocol.wire;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Revision;
import org.jspecify.annotations.Nullable;

/** Asks what a revision did, in path order. A moved or deleted folder is given with all that was in it. */
public record DifferencesRequest(
        Revision revision, @Nullable String after, int limit) {
    public static final JsonCodec<DifferencesRequest> CODEC = new JsonCodec<>(
            (request, json) -> json.revision("revision", request.revision)
                    .text("after", request.after)
                    .number("limit", request.limit),
            json -> new DifferencesRequest(
                    json.revision("revision"), json.optionalText("after"), json.count("limit", WireApi.MAX_ITEMS)));

    public static final JsonCodec<ResultPage<Difference>> REPLY = ResultPage.codec(new JsonCodec<>(
            (difference, json) -> json.text("path", difference.path())
                    .object("before", difference.before(), ValueCodecs.ENTRY)
                    .object("after", difference.after(), ValueCodecs.ENTRY),
            json -> new Difference(
                    json.path("path"),
                    json.optionalObject("before", ValueCodecs.ENTRY),
                    json.optionalObject("after", ValueCodecs.ENTRY))));
}
