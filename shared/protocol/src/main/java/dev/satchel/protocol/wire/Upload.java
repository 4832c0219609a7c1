package dev.satchel.protocol.wire;

import dev.satchel.protocol.Receipt;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a server knows of one transaction.
 *
 * @param touched when it was last worked on
 * @param bytes the content that has been received for it
 * @param receipt there if and only if it is committed
 */
public record Upload(
        String transaction,
        String owner,
        State state,
        Instant started,
        Instant touched,
        long bytes,
        @Nullable Receipt receipt) {
    public static final Codec<Upload> CODEC = new Codec<>(
            (upload, json) -> json.text("transaction", upload.transaction)
                    .text("owner", upload.owner)
                    .choice("state", upload.state)
                    .number("started", upload.started.toEpochMilli())
                    .number("touched", upload.touched.toEpochMilli())
                    .number("bytes", upload.bytes)
                    .object("receipt", upload.receipt, Codecs.RECEIPT),
            json -> new Upload(
                    json.text("transaction"),
                    json.text("owner"),
                    json.choice("state", State.class),
                    json.time("started"),
                    json.time("touched"),
                    json.number("bytes"),
                    json.optionalObject("receipt", Codecs.RECEIPT)));

    public static final Codec<Page<Upload>> PAGE = Page.codec(CODEC);

    public enum State {
        OPEN,
        COMMITTED,
        ABORTED
    }
}
