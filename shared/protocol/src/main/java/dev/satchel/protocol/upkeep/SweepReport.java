package dev.satchel.protocol.upkeep;

import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.JsonCodec;

/**
 * What a sweep did.
 *
 * @param oldest the oldest revision that is still kept
 * @param bytesDeleted the size of the packs that it deleted
 * @param bytesWritten the size of the packs that it wrote to hold what was still needed of others
 * @param bytesWaiting the size of the packs that will be deleted when their grace has passed
 */
public record SweepReport(
        long uploadsExpired,
        Revision oldest,
        long versionsDropped,
        long bytesDeleted,
        long bytesWritten,
        long bytesWaiting) {
    public static final JsonCodec<SweepReport> CODEC = new JsonCodec<>(
            (report, json) -> json.number("uploadsExpired", report.uploadsExpired)
                    .revision("oldest", report.oldest)
                    .number("versionsDropped", report.versionsDropped)
                    .number("bytesDeleted", report.bytesDeleted)
                    .number("bytesWritten", report.bytesWritten)
                    .number("bytesWaiting", report.bytesWaiting),
            json -> new SweepReport(
                    json.number("uploadsExpired"),
                    json.revision("oldest"),
                    json.number("versionsDropped"),
                    json.number("bytesDeleted"),
                    json.number("bytesWritten"),
                    json.number("bytesWaiting")));
}
