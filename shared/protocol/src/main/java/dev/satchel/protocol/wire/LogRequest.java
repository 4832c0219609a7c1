package dev.satchel.protocol.wire;

import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import org.jspecify.annotations.Nullable;

/**
 * Asks for receipts, newest first.
 *
 * @param path if given, only the kept revisions that changed what is at this path or below it
 * @param after a page's {@code next}, which is a revision's number: only older ones are given
 */
public record LogRequest(
        @Nullable RemotePath path, @Nullable String after, int limit) {
    public static final JsonCodec<LogRequest> CODEC = new JsonCodec<>(
            (request, json) ->
                    json.text("path", request.path).text("after", request.after).number("limit", request.limit),
            json -> new LogRequest(
                    json.has("path") ? json.path("path") : null,
                    json.optionalText("after"),
                    json.count("limit", WireApi.MAX_ITEMS)));

    public static final JsonCodec<ResultPage<Receipt>> REPLY = ResultPage.codec(ValueCodecs.RECEIPT);
}
