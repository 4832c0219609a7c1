package dev.satchel.server.commit;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.FileDigestTable;
import dev.satchel.server.catalog.FileDigestTable.Verdict;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.DamagedException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Verifies a SHA-256 that a sender has given, if a false one would let other content pass for a file that the server
 * knows. Two contents with the same version are called rivals. Content with no rival is not read here: the scrub
 * verifies it later.
 */
record DigestCheck(Catalog catalog, ContentReader contentReader) {
    private static final Logger LOG = LoggerFactory.getLogger(DigestCheck.class);

    /** Takes changes whose chunks are all there, with their appends joined. */
    void check(List<Change<StoredFile>> changes) {
        List<Change.Write<StoredFile>> writes = changes.stream()
                .flatMap(change -> change.asWrite().stream())
                .filter(write -> contentOf(write).root().isIndex())
                .toList();
        if (writes.isEmpty()) {
            return;
        }
        // All are noted before any is compared, so of two rivals that come at once, at least one sees the other.
        catalog.update(tables -> writes.forEach(write -> tables.fileDigests().add(contentOf(write))));
        List<Change.Write<StoredFile>> contested = catalog.read(tables -> writes.stream()
                .filter(write -> !isJoined(write) && isContested(tables.fileDigests(), contentOf(write)))
                .toList());
        for (Change.Write<StoredFile> write : contested) {
            if (!holds(contentOf(write))) {
                throw refusal(write);
            }
        }
    }

    static SatchelException refusal(Change.Write<StoredFile> write) {
        return ProblemCode.CORRUPT_CONTENT.exception(
                "The SHA-256 given for '%s' is not that of its content. Send the file again.", write.path());
    }

    private static boolean isContested(FileDigestTable digests, StoredContent content) {
        return switch (digests.verdictOn(content).orElse(Verdict.UNKNOWN)) {
            case TRUE -> false;
            case FALSE -> true;
            case UNKNOWN -> !digests.rivalsOf(content).isEmpty() || digests.resemblesChunk(content);
        };
    }

    private boolean holds(StoredContent content) {
        // A smaller rival that proves true settles it, so a huge claim against a small file costs no huge read.
        List<StoredContent> rivals = catalog.read(tables -> tables.fileDigests().rivalsOf(content));
        if (rivals.stream().anyMatch(rival -> rival.size() < content.size() && isProven(rival)) || !isTrue(content)) {
            return false;
        }
        // A false rival that came first must not pass for this file from now on.
        for (StoredContent rival : rivals) {
            if (rival.size() == content.size()) {
                isProven(rival);
            } else {
                catalog.update(tables -> tables.fileDigests().settle(rival, false));
            }
        }
        return true;
    }

    /** A rival's content may have been swept, or damaged. */
    private boolean isProven(StoredContent rival) {
        try {
            return isTrue(rival);
        } catch (DamagedException e) {
            return false;
        }
    }

    private boolean isTrue(StoredContent content) {
        Verdict known = contentReader.verdictOn(content);
        if (known != Verdict.UNKNOWN) {
            return known == Verdict.TRUE;
        }
        boolean isTrue = contentReader.digestOf(content, bytes -> {}).equals(content.sha256());
        catalog.update(tables -> tables.fileDigests().settle(content, isTrue));
        if (!isTrue) {
            LOG.warn("A sender gave the SHA-256 {} for content that does not have it", content.sha256());
        }
        return isTrue;
    }

    /** The server computed the digest of such an append itself, in {@link AppendPreparer}. */
    private static boolean isJoined(Change.Write<StoredFile> write) {
        return !write.replacesContent() && write.expected() != null;
    }

    private static StoredContent contentOf(Change.Write<StoredFile> write) {
        return write.content().content();
    }
}
