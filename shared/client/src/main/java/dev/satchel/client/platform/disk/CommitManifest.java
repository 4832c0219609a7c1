package dev.satchel.client.platform.disk;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.JsonObject;
import dev.satchel.protocol.wire.TimeForm;
import dev.satchel.protocol.wire.ValueCodecs;

/**
 * The record of one commit that is left beside plain files, for people and other programs to read: a line of JSON for
 * the commit, then one for each path that it changed.
 */
public final class CommitManifest {
    /** The folder, at the top of a remote or of a followed folder, that holds Satchel's own files. */
    public static final RemotePath HOME = RemotePath.of(".satchel");

    /** Holds the manifests, whose names sort from oldest to newest. */
    public static final RemotePath COMMITS = HOME.child("commits");

    public static final String SUFFIX = ".jsonl";

    private static final int FORMAT = 1;

    private static final JsonCodec<Receipt> RECEIPT = ValueCodecs.receipt(TimeForm.ISO);

    /** The first line. */
    public static final JsonCodec<Receipt> HEAD = new JsonCodec<>(
            (receipt, json) -> RECEIPT.writer().accept(receipt, json.number("format", FORMAT)), json -> {
                requireKnown(json);
                return RECEIPT.reader().apply(json);
            });

    public static final JsonCodec<Entry> ENTRY = ValueCodecs.versionedEntry(TimeForm.MILLIS);

    /** Each later line: the entry as the commit left it, or its path and {@code deleted}; and what was there before. */
    public static final JsonCodec<Difference> LINE = new JsonCodec<>(
            (difference, json) -> {
                if (difference.after() == null) {
                    json.text("path", difference.path()).flag("deleted", true);
                } else {
                    ENTRY.writer().accept(difference.after(), json);
                }
                json.object("before", difference.before(), ENTRY);
            },
            json -> new Difference(
                    json.path("path"),
                    json.optionalObject("before", ENTRY),
                    json.flag("deleted") ? null : ENTRY.reader().apply(json)));

    private CommitManifest() {}

    private static void requireKnown(JsonObject json) {
        if (json.number("format") > FORMAT) {
            throw ProblemCode.NEWER_FORMAT.exception("A manifest was written by a newer Satchel. Update this one.");
        }
    }
}
