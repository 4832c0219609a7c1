package dev.satchel.protocol.wire;

import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.ConflictException;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.util.List;

/** An RFC 9457 problem document, with the conflicts or the missing chunks that it is about. */
public record ProblemDocument(Problem problem, List<Conflict> conflicts, List<Sha256> chunks) {
    public static final JsonCodec<ProblemDocument> CODEC =
            new JsonCodec<>(ProblemDocument::write, ProblemDocument::read);

    public static ProblemDocument of(SatchelException failure, String requestId) {
        return new ProblemDocument(
                new Problem(failure.code(), failure.getMessage(), requestId),
                failure instanceof ConflictException conflict ? conflict.conflicts() : List.of(),
                failure instanceof MissingChunksException missing ? missing.chunks() : List.of());
    }

    /** A {@link ConflictException} or a {@link MissingChunksException} where it is one. */
    public SatchelException toException() {
        if (!conflicts.isEmpty()) {
            return new ConflictException(conflicts, problem.requestId());
        }
        return chunks.isEmpty() ? new SatchelException(problem, null) : new MissingChunksException(chunks);
    }

    /** The same document under another HTTP status than its code's, such as 412 or 416. */
    public byte[] encode(int status) {
        return JsonWriter.toBytes(json -> write(json, status));
    }

    private void write(JsonWriter json) {
        write(json, problem.code().status());
    }

    private void write(JsonWriter json, int status) {
        String code = problem.code().text();
        json.text("type", "urn:satchel:problem:" + code)
                .text("title", code.replace('-', ' '))
                .number("status", status)
                .text("detail", problem.message())
                .text("code", code)
                .text("requestId", problem.requestId());
        if (!conflicts.isEmpty()) {
            json.objects("conflicts", conflicts, ValueCodecs.CONFLICT);
        }
        if (!chunks.isEmpty()) {
            json.texts("chunks", chunks);
        }
    }

    private static ProblemDocument read(JsonObject json) {
        ProblemCode code = ProblemCode.fromText(json.text("code")).orElse(ProblemCode.INTERNAL);
        return new ProblemDocument(
                new Problem(code, json.text("detail"), json.optionalText("requestId")),
                json.objects("conflicts", ValueCodecs.CONFLICT),
                json.texts("chunks", Sha256::parse));
    }
}
