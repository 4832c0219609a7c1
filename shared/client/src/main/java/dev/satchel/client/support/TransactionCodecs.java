package dev.satchel.client.support;

import dev.satchel.client.Dossier;
import dev.satchel.client.Inspector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.JsonObject;
import dev.satchel.protocol.wire.JsonWriter;
import dev.satchel.protocol.wire.TimeForm;
import dev.satchel.protocol.wire.ValueCodecs;
import dev.satchel.scope.TransactionId;
import java.net.URI;
import java.time.Instant;
import java.util.List;

/** The JSON forms of a transaction and its history, as exports and bundles have them. Times are in ISO 8601. */
final class TransactionCodecs {
    static final JsonCodec<Problem> PROBLEM = new JsonCodec<>(
            (problem, json) -> json.text("code", problem.code().text())
                    .text("message", problem.message())
                    .text("requestId", problem.requestId()),
            json -> new Problem(
                    ProblemCode.fromText(json.text("code")).orElse(ProblemCode.INTERNAL),
                    json.text("message"),
                    json.optionalText("requestId")));

    private static final JsonCodec<Receipt> RECEIPT = ValueCodecs.receipt(TimeForm.ISO);

    private static final JsonCodec<Inspector.Moment> MOMENT = new JsonCodec<>(
            (moment, json) -> json.text("time", moment.time())
                    .choice("state", moment.state())
                    .text("cause", moment.cause())
                    .object("problem", moment.problem(), PROBLEM),
            json -> new Inspector.Moment(
                    Instant.parse(json.text("time")),
                    json.choice("state", TransactionState.class),
                    json.text("cause"),
                    json.optionalObject("problem", PROBLEM)));

    /** A dossier but for its changes, which may be too many for one object. */
    static final JsonCodec<Dossier> HEAD = new JsonCodec<>(
            (dossier, json) -> writeInfo(dossier.transaction(), json)
                    .objects("timeline", dossier.timeline(), MOMENT)
                    .objects("conflicts", dossier.conflicts(), ChangeCodecs.DISPUTE)
                    .objects("sourceFaults", dossier.sourceFaults(), ChangeCodecs.FAULT)
                    .texts("published", dossier.published()),
            json -> new Dossier(
                    readInfo(json),
                    json.objects("timeline", MOMENT),
                    json.objects("conflicts", ChangeCodecs.DISPUTE),
                    json.objects("sourceFaults", ChangeCodecs.FAULT),
                    json.texts("published", RemotePath::of),
                    List.of()));

    private TransactionCodecs() {}

    private static JsonWriter writeInfo(TransactionInfo info, JsonWriter json) {
        return json.text("id", info.id())
                .choice("kind", info.kind())
                .text("remote", info.remote())
                .text("name", info.name())
                .choice("state", info.state())
                .text("message", info.message())
                .text("created", info.created())
                .text("updated", info.updated())
                .number("changes", info.changes())
                .number("bytes", info.bytes())
                .number("bytesSent", info.bytesSent())
                .object("problem", info.problem(), PROBLEM)
                .object("receipt", info.receipt(), RECEIPT)
                .choice("privateCopy", info.privateCopy());
    }

    private static TransactionInfo readInfo(JsonObject json) {
        return new TransactionInfo(
                new TransactionId(json.text("id")),
                json.choice("kind", TransactionInfo.Kind.class),
                new RemoteAddress(URI.create(json.text("remote"))),
                json.optionalText("name"),
                json.choice("state", TransactionState.class),
                json.text("message"),
                Instant.parse(json.text("created")),
                Instant.parse(json.text("updated")),
                (int) json.number("changes"),
                json.number("bytes"),
                json.number("bytesSent"),
                json.optionalObject("problem", PROBLEM),
                json.optionalObject("receipt", RECEIPT),
                json.choice("privateCopy", TransactionInfo.PrivateCopy.class));
    }
}
