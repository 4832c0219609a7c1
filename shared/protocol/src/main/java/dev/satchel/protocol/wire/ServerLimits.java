package dev.satchel.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;

/** A server's own limits, which are never higher than those in {@link Limits}. */
public record ServerLimits(int nameBytes, int pathBytes, long fileBytes, int metadataBytes, int changes) {
    static final JsonCodec<ServerLimits> CODEC = new JsonCodec<>(
            (limits, json) -> json.number("nameBytes", limits.nameBytes)
                    .number("pathBytes", limits.pathBytes)
                    .number("fileBytes", limits.fileBytes)
                    .number("metadataBytes", limits.metadataBytes)
                    .number("changes", limits.changes),
            json -> new ServerLimits(
                    json.count("nameBytes", Limits.NAME_BYTES),
                    json.count("pathBytes", Limits.PATH_BYTES),
                    json.number("fileBytes", Limits.FILE_BYTES),
                    json.count("metadataBytes", Limits.METADATA_BYTES),
                    json.count("changes", Limits.CHANGES)));

    /** Checks all that can be told from the change alone. */
    public void check(Change<StoredFile> change) {
        if (change.leavesEntry()) {
            checkPath(change.path());
            checkMetadata(change.path(), change.metadata());
        }
        change.asWrite()
                .ifPresent(write -> checkSize(change.path(), write.content().size()));
    }

    public void checkPath(RemotePath path) {
        if (path.toString().getBytes(UTF_8).length > pathBytes) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The path '%.80s' is past this server's limit of %,d bytes. Shorten it.", path, pathBytes);
        }
        if (nameBytes < Limits.NAME_BYTES) {
            for (String name : path.names()) {
                if (name.getBytes(UTF_8).length > nameBytes) {
                    throw ProblemCode.LIMIT_EXCEEDED.exception(
                            "The name '%.80s' is past this server's limit of %d bytes. Shorten it.", name, nameBytes);
                }
            }
        }
    }

    public void checkSize(RemotePath path, long size) {
        if (size > fileBytes) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "'%s' is past this server's limit of %,d bytes for a file. Split it.", path, fileBytes);
        }
    }

    public void checkMetadata(RemotePath path, Metadata metadata) {
        // The stored form ends each key and each value with one byte more.
        if (!metadata.isEmpty()
                && metadata.toBytes().length - 2 * metadata.values().size() > metadataBytes) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The labels of '%s' are past this server's limit of %,d bytes. Shorten them.", path, metadataBytes);
        }
    }

    public void checkChanges(long count) {
        if (count > changes) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The transaction is past this server's limit of %,d changes. Send it in parts.", changes);
        }
    }
}
