package dev.satchel.server.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Change;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogState;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.store.ScratchFolder;
import dev.satchel.server.tree.RevisionTree;
import dev.satchel.server.upload.UploadLifecycle;
import dev.satchel.server.upload.UploadStaging;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Commits uploads, each of them once. Any thread may call it. */
public final class UploadCommitter {
    /** As a change's {@code expected}: whatever is there, or nothing. It is not for an append. */
    public static final Version ANY_VERSION = new Version("*");

    private static final Logger LOG = LoggerFactory.getLogger(UploadCommitter.class);

    private final Catalog catalog;
    private final UploadLifecycle uploads;
    private final UploadStaging staging;
    private final ContentReader contentReader;
    private final ScratchFolder scratch;
    private final ServerLimits limits;
    private final Clock clock;
    // Commits are applied one at a time. If all of them waited in the catalog, uploads would find no free connection.
    private final Semaphore nextInLine = new Semaphore(2, true);

    public UploadCommitter(
            Catalog catalog,
            UploadLifecycle uploads,
            UploadStaging staging,
            ContentReader contentReader,
            ScratchFolder scratch,
            ServerLimits limits,
            Clock clock) {
        this.catalog = catalog;
        this.uploads = uploads;
        this.staging = staging;
        this.contentReader = contentReader;
        this.scratch = scratch;
        this.limits = limits;
        this.clock = clock;
    }

    /**
     * Commits an upload, or returns the receipt that it has.
     *
     * @throws ConflictException having applied nothing
     * @throws MissingChunksException having applied nothing
     */
    public Receipt commit(TokenUser user, String id, CommitRequest request) {
        return commit(user, id, request.message(), tree -> {}, runs -> staging.readList(id, request.last(), runs));
    }

    /** Begins a transaction whose content comes as streams, under an id that the server makes. */
    public StreamedCommit beginStreamed(TokenUser user) {
        String id = UUID.randomUUID().toString();
        return new StreamedCommit(this, uploads, user, id, staging.writer(user, id), new ChangeSpool(scratch), limits);
    }

    Receipt commit(
            TokenUser user,
            String id,
            String message,
            Consumer<RevisionTree> condition,
            Consumer<Consumer<List<Change<StoredFile>>>> list) {
        checkMessage(message);
        UploadInfo upload = uploads.begin(user, id);
        if (upload.receipt() != null) {
            return upload.receipt();
        }
        UploadLifecycle.requireOpen(upload);
        try (ChangeSpool changes = new ChangeSpool(scratch);
                AppendPreparer appends =
                        new AppendPreparer(catalog, contentReader, () -> staging.rewriter(user, id), limits)) {
            long findings = catalog.read(tables -> tables.damage().findings());
            ChunkCheck check = new ChunkCheck(contentReader, digests -> staging.lease(user, id, digests));
            list.accept(run -> {
                if (check.add(run)) {
                    new RestoreCheck(catalog, contentReader).check(run);
                    List<Change<StoredFile>> joined = new ArrayList<>();
                    run.forEach(change -> joined.add(appends.joined(change)));
                    new DigestCheck(catalog, contentReader).check(joined);
                    joined.forEach(changes::add);
                }
            });
            check.finish();
            appends.flush();
            Receipt receipt = inLine(tables -> {
                requireNoNewDamage(tables, id, findings);
                return apply(tables, user, upload, message, condition, changes);
            });
            LOG.info("Transaction {} of {} is revision {}", id, user.name(), receipt.revision());
            return receipt;
        } catch (SatchelException e) {
            return receiptOfEarlierRequest(user, id, e);
        }
    }

    /**
     * A retried commit may lose a race with the first request, and then fails on what that one has cleared away. It
     * gets the first one's receipt.
     */
    private Receipt receiptOfEarlierRequest(TokenUser user, String id, SatchelException failure) {
        if (failure.code() == ProblemCode.UNAVAILABLE) {
            throw failure;
        }
        return catalog.read(tables -> tables.uploads().find(id))
                .filter(upload -> upload.owner().equals(user.name()))
                .map(UploadInfo::receipt)
                .orElseThrow(() -> failure);
    }

    /** The chunks were checked with no lock held. The next attempt finds the damaged ones missing. */
    private static void requireNoNewDamage(CatalogTables tables, String id, long findings) {
        if (tables.damage().affects(id, findings)) {
            throw ProblemCode.UNAVAILABLE.exception(
                    "The server has just found damage in content that this commit may need. Try again.");
        }
    }

    private Receipt inLine(Function<CatalogTables, Receipt> work) {
        nextInLine.acquireUninterruptibly();
        try {
            return catalog.write(work);
        } finally {
            nextInLine.release();
        }
    }

    private Receipt apply(
            CatalogTables tables,
            TokenUser user,
            UploadInfo prepared,
            String message,
            Consumer<RevisionTree> condition,
            ChangeSpool changes) {
        String id = prepared.transaction();
        UploadInfo upload = uploads.touch(tables, user, id, 0);
        if (upload.receipt() != null) {
            return upload.receipt();
        }
        if (!UploadLifecycle.requireOpen(upload).started().equals(prepared.started())) {
            throw ProblemCode.UPLOAD_EXPIRED.exception("The upload expired during its commit. Send it again.");
        }
        CatalogState state = tables.revisions().lock();
        condition.accept(new RevisionTree(tables.nodes(), state.head()));
        Instant now = Instant.ofEpochMilli(clock.millis());
        RevisionDraft draft = new RevisionDraft(tables, state, now);
        new ChangeApplier(tables, state, draft, limits).apply(changes);
        Receipt receipt = new Receipt(id, draft.revision(), user.name(), message, now);
        draft.publish(receipt);
        tables.uploads().finish(id, draft.revision());
        return receipt;
    }

    /** Refuses a message that no commit would take. */
    public static void checkMessage(String message) {
        if (message.codePointCount(0, message.length()) > Limits.MESSAGE_CHARACTERS) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The message is past the limit of %,d characters. Shorten it.", Limits.MESSAGE_CHARACTERS);
        }
        if (message.indexOf('\0') >= 0 || !UTF_8.newEncoder().canEncode(message)) {
            throw ProblemCode.INVALID_REQUEST.exception("The message holds a character that is not text. Remove it.");
        }
    }
}
