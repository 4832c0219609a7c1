package dev.satchel.client.support;

import dev.satchel.client.Bundle;
import dev.satchel.client.Finding;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.JsonObject;
import dev.satchel.scope.TransactionId;
import java.time.Instant;

/** The names and forms of what a bundle's zip holds. */
final class BundleLayout {
    static final int FORMAT = 1;
    static final String COVER = "bundle.json";
    static final String TRANSACTIONS = "transactions.jsonl";

    private static final JsonCodec<Finding> FINDING = new JsonCodec<>(
            (finding, json) -> json.choice("check", finding.check())
                    .choice("verdict", finding.verdict())
                    .text("text", finding.text())
                    .object("problem", finding.problem(), TransactionCodecs.PROBLEM),
            json -> new Finding(
                    json.choice("check", Finding.Check.class),
                    json.choice("verdict", Finding.Verdict.class),
                    json.text("text"),
                    json.optionalObject("problem", TransactionCodecs.PROBLEM)));

    static final JsonCodec<Bundle.Cover> COVER_CODEC = new JsonCodec<>(
            (cover, json) -> json.number("format", FORMAT)
                    .text("made", cover.made())
                    .text("system", cover.system())
                    .flag("masked", cover.masked())
                    .objects("findings", cover.findings(), FINDING),
            BundleLayout::readCover);

    private BundleLayout() {}

    static String changes(TransactionId id) {
        return "changes/" + id + ".jsonl";
    }

    private static Bundle.Cover readCover(JsonObject json) {
        if (json.number("format") > FORMAT) {
            throw ProblemCode.NEWER_FORMAT.exception("The bundle was made by a newer Satchel. Install the newer one.");
        }
        return new Bundle.Cover(
                Instant.parse(json.text("made")),
                json.text("system"),
                json.flag("masked"),
                json.objects("findings", FINDING));
    }
}
