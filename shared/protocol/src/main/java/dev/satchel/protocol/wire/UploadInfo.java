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
public record UploadInfo(
        String transaction,
        String owner,
        State state,
        Instant started,
        Instant touched,
        long bytes,
        @Nullable Receipt receipt) {
    public static final JsonCodec<UploadInfo> CODEC = new JsonCodec<>(
            (upload, json) -> json.text("transaction", upload.transaction)
                    .text("owner", upload.owner)
                    .choice("state", upload.state)
                    .number("started", upload.started.toEpochMilli())
                    .number("touched", upload.touched.toEpochMilli())
                    .number("bytes", upload.bytes)
                    .object("receipt", upload.receipt, ValueCodecs.RECEIPT),
            json -> new UploadInfo(
                    json.text("transaction"),
                    json.text("owner"),
                    json.choice("state", State.class),
                    json.time("started"),
                    json.time("touched"),
                    json.number("bytes"),
                    json.optionalObject("receipt", ValueCodecs.RECEIPT)));

    public static final JsonCodec<ResultPage<UploadInfo>> PAGE = ResultPage.codec(CODEC);

    public enum State {
        OPEN,
        COMMITTED,
        ABORTED
    }
}
