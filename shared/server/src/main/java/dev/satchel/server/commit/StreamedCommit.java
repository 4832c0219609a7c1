package dev.satchel.server.commit;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.tree.RevisionTree;
import dev.satchel.server.upload.ContentWriter;
import dev.satchel.server.upload.UploadLifecycle;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A transaction made of streams, as a plain HTTP request brings them. Closed without a commit, it leaves only bytes for
 * the sweep. For one thread at a time.
 */
public final class StreamedCommit implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StreamedCommit.class);

    private final UploadCommitter committer;
    private final UploadLifecycle uploads;
    private final TokenUser user;
    private final String id;
    private final ContentWriter writer;
    private final ChangeSpool changes;
    private final ServerLimits limits;
    private boolean committed;

    StreamedCommit(
            UploadCommitter committer,
            UploadLifecycle uploads,
            TokenUser user,
            String id,
            ContentWriter writer,
            ChangeSpool changes,
            ServerLimits limits) {
        this.committer = committer;
        this.uploads = uploads;
        this.user = user;
        this.id = id;
        this.writer = writer;
        this.changes = changes;
        this.limits = limits;
    }

    /** Reads the content for {@code path} to its end. It makes no change: {@link #add} one. */
    public StoredContent store(RemotePath path, InputStream content) throws IOException {
        limits.checkPath(path);
        return writer.write(path, content);
    }

    /**
     * Adds a change. Without moves and appends, they may come in any order, and a later one sees what an earlier one
     * wrote. See {@link UploadCommitter#ANY_VERSION}.
     */
    public void add(Change<StoredFile> change) {
        limits.check(change);
        limits.checkChanges(changes.size() + 1L);
        changes.add(change);
    }

    /** @throws ConflictException having applied nothing */
    public Receipt commit(String message) {
        return commit(message, UnaryOperator.identity(), tree -> {});
    }

    /**
     * @param lastEdit gives each change its final form
     * @param check sees the newest revision under the commit's lock, and throws to stop the commit
     */
    public Receipt commit(String message, UnaryOperator<Change<StoredFile>> lastEdit, Consumer<RevisionTree> check) {
        writer.flush();

        Receipt receipt = committer.commit(
                user,
                id,
                message,
                check,
                runs -> changes.forEachRun(
                        run -> runs.accept(run.stream().map(lastEdit).toList())));
        committed = true;
        return receipt;
    }

    @Override
    public void close() {
        try (writer;
                changes) {
            if (!committed) {
                uploads.forget(id);
            }
        } catch (SatchelException e) {
            LOG.warn("Upload {} is left to expire: {}", id, e.getMessage());
        }
    }
}
