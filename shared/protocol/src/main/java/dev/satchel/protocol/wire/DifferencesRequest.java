package dev.satchel.protocol.wire;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Revision;
import org.jspecify.annotations.Nullable;

/** Asks what a revision did, in path order. A moved or deleted folder is given with all that was in it. */
public record DifferencesRequest(
        Revision revision, @Nullable String after, int limit) {
    public static final Codec<DifferencesRequest> CODEC = new Codec<>(
            (request, json) -> json.revision("revision", request.revision)
                    .text("after", request.after)
                    .number("limit", request.limit),
            json -> new DifferencesRequest(
                    json.revision("revision"), json.optionalText("after"), json.count("limit", Api.MAX_ITEMS)));

    public static final Codec<Page<Difference>> REPLY = Page.codec(new Codec<>(
            (difference, json) -> json.text("path", difference.path())
                    .object("before", difference.before(), Codecs.ENTRY)
                    .object("after", difference.after(), Codecs.ENTRY),
            json -> new Difference(
                    json.path("path"),
                    json.optionalObject("before", Codecs.ENTRY),
                    json.optionalObject("after", Codecs.ENTRY))));
}
