package dev.satchel.protocol.wire;

/**
 * Asks for a commit. The reply is a {@linkplain ValueCodecs#RECEIPT receipt}.
 *
 * @param last the end of the list, which may be all of it, or empty; what is before it has been sent as pages
 */
public record CommitRequest(String message, ChangePage last) {
    public static final JsonCodec<CommitRequest> CODEC = new JsonCodec<>(
            (request, json) -> json.text("message", request.message).object("last", request.last, ChangePage.CODEC),
            json -> new CommitRequest(json.text("message"), json.object("last", ChangePage.CODEC)));
}
