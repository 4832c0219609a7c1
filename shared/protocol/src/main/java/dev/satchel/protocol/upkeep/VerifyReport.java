package dev.satchel.protocol.upkeep;

import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.JsonCodec;

/**
 * What was verified.
 *
 * @param revision the newest when the work began
 * @param bytes the size of the packs
 * @param files counts each kept version
 * @param faults how many the {@link UpkeepListener} was told of
 */
public record VerifyReport(Revision revision, long packs, long bytes, long files, long faults) {
    public static final JsonCodec<VerifyReport> CODEC = new JsonCodec<>(
            (report, json) -> json.revision("revision", report.revision)
                    .number("packs", report.packs)
                    .number("bytes", report.bytes)
                    .number("files", report.files)
                    .number("faults", report.faults),
            json -> new VerifyReport(
                    json.revision("revision"),
                    json.number("packs"),
                    json.number("bytes"),
                    json.number("files"),
                    json.number("faults")));
}
