package dev.satchel.server.commit;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.DamagedException;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.server.tree.NodePath;
import dev.satchel.server.tree.RevisionTree;
import dev.satchel.server.upload.ContentWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Works out the whole content that each append will leave, before the commit takes its lock. The result stays right,
 * because a version identifies content, and the commit goes ahead only if the version is still the one expected.
 */
final class AppendPreparer implements AutoCloseable {
    private static final Version NEVER = new Version("stale");

    private final Catalog catalog;
    private final ContentReader contentReader;
    private final Supplier<ContentWriter> writers;
    private final ServerLimits limits;
    private final Deque<Change.Move<StoredFile>> movesAbove = new ArrayDeque<>();
    private @Nullable ContentWriter writer;

    AppendPreparer(Catalog catalog, ContentReader contentReader, Supplier<ContentWriter> writers, ServerLimits limits) {
        this.catalog = catalog;
        this.contentReader = contentReader;
        this.writers = writers;
        this.limits = limits;
    }

    /**
     * Returns an append with the old content joined to it. Call it for every change in order, so that it can follow
     * moves.
     */
    Change<StoredFile> joined(Change<StoredFile> change) {
        if (!change.leavesEntry()) {
            return change;
        }
        while (!movesAbove.isEmpty() && !movesAbove.element().path().contains(change.path())) {
            movesAbove.pop();
        }
        change.asMove().ifPresent(movesAbove::push);
        Change.Write<StoredFile> append = change.asWrite().orElse(null);
        if (append == null || append.replacesContent() || append.expected() == null) {
            return change;
        }
        NodePath base = catalog.read(
                tables -> new RevisionTree(tables.nodes(), tables.revisions().head()).find(origin(append.path())));
        StoredContent old = base == null ? null : base.node().content();
        if (base == null || old == null || !base.entry().version().equals(append.expected())) {
            return append.with(append.path(), NEVER);
        }
        return append.mapContent(added -> new StoredFile(
                join(append.path(), old, added.content()),
                added.modified(),
                base.node().executable()));
    }

    void flush() {
        if (writer != null) {
            writer.flush();
        }
    }

    @Override
    public void close() {
        if (writer != null) {
            writer.close();
        }
    }

    private RemotePath origin(RemotePath path) {
        Change.Move<StoredFile> move = movesAbove.peek();
        return move == null ? path : move.from().resolve(path.relativeTo(move.path()));
    }

    /** Reads all the old content, for the digest. Cuts fall where they did, so only the last chunks are new. */
    private StoredContent join(RemotePath path, StoredContent old, StoredContent added) {
        limits.checkSize(path, old.size() + added.size());
        if (writer == null) {
            writer = writers.get();
        }
        try (InputStream whole = new SequenceInputStream(contentReader.open(old, 0), contentReader.open(added, 0))) {
            return writer.write(path, whole);
        } catch (DamagedException e) {
            if (contentReader.lostIn(old.root()).isEmpty()) {
                throw e;
            }
            throw ProblemCode.NOT_FOUND
                    .exception(
                            "The server's copy of '%s' is damaged, so nothing can be appended to it. Send the whole file again.",
                            path)
                    .causedBy(e);
        } catch (IOException e) {
            throw ServerDisk.problem(e);
        }
    }
}
