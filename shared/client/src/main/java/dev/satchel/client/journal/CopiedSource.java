package dev.satchel.client.journal;

import dev.satchel.client.SourceFile;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.scope.TransactionId;
import org.jspecify.annotations.Nullable;

/**
 * Where the private copy has a source.
 *
 * @param owner the transaction whose file it is in
 * @param offset where its content begins in that file
 * @param path where it was bound for when it was copied
 * @param sha256 null for a copy in format 1, which has no checksums
 */
public record CopiedSource(
        TransactionId owner,
        long offset,
        SourceFile source,
        RemotePath path,
        @Nullable Sha256 sha256) {}
