package dev.satchel.client.remotes.satchel;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.platform.TaskGroup;
import dev.satchel.client.remote.IdInUseException;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.satchel.ReceiptCheck.Origin;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.scope.TransactionId;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stages, commits and aborts transactions. */
final class ServerUploader {
    private final ServerCalls calls;
    private final ServerReader reader;
    private final ServerLink link;
    private final Map<TransactionId, AtomicReference<@Nullable UploadCheckpoint>> checkpoints =
            new ConcurrentHashMap<>();

    ServerUploader(ServerCalls calls, ServerReader reader, ServerLink link) {
        this.calls = calls;
        this.reader = reader;
        this.link = link;
    }

    void stage(UploadDelivery delivery) {
        UploadInfo upload = upload("PUT", delivery);
        StagedFiles staged = new StagedFiles(delivery.notes());
        if (upload.state() == UploadInfo.State.COMMITTED) {
            if (!isReceiptFor(requireNonNull(upload.receipt()), delivery, Origin.FOUND, entry -> {})) {
                throw new IdInUseException();
            }
            return;
        }
        try (TaskGroup tasks = new TaskGroup("upload", delivery.cancellation())) {
            tasks.lead(new UploadPipeline(
                    delivery,
                    staged,
                    new ChangeList(calls, delivery, staged),
                    new ChunkSender(calls, upload, delivery.meter(), link, tasks),
                    tasks,
                    link,
                    checkpoints.computeIfAbsent(delivery.id(), id -> new AtomicReference<>()))::run);
        }
        checkpoints.remove(delivery.id());
    }

    Receipt publish(UploadDelivery delivery, Consumer<Entry> results) {
        StagedFiles staged = new StagedFiles(delivery.notes());
        // An append is dear to verify, so it is worth one request to learn whether this commit is a repeat.
        boolean appends = delivery.changes().stream().anyMatch(change -> change.kind() == Change.Kind.APPEND);
        Receipt receipt = appends ? upload("PUT", delivery).receipt() : null;
        Origin origin = Origin.REPEATED;
        try {
            if (receipt == null) {
                receipt = new ChangeList(calls, delivery, staged).commit();
                origin = appends ? Origin.FRESH : Origin.REPEATED;
            }
        } catch (SatchelException e) {
            receipt = receiptAfterFailure(delivery, e);
        }
        if (!isReceiptFor(receipt, delivery, origin, results)) {
            throw new IdInUseException();
        }
        return receipt;
    }

    Optional<Receipt> abort(UploadDelivery delivery) {
        checkpoints.remove(delivery.id());
        return Optional.ofNullable(upload("DELETE", delivery).receipt())
                .filter(receipt -> isReceiptFor(receipt, delivery, Origin.REPEATED, entry -> {}));
    }

    /** Finds the receipt of a commit that seemed to fail, or else throws the failure. */
    private Receipt receiptAfterFailure(UploadDelivery delivery, SatchelException failure) {
        boolean mustStageAgain =
                failure.code() == ProblemCode.UPLOAD_EXPIRED || failure.code() == ProblemCode.CHUNKS_MISSING;
        if (mustStageAgain || failure.code() == ProblemCode.WRONG_STATE) {
            Receipt earlier = upload("PUT", delivery).receipt();
            if (earlier != null) {
                return earlier;
            }
        }
        if (mustStageAgain) {
            StagedFiles.forget(delivery.notes());
        }
        throw failure;
    }

    /** Whether the receipt is for this list of changes. If so, {@code results} is given what the commit left. */
    private boolean isReceiptFor(Receipt receipt, UploadDelivery delivery, Origin origin, Consumer<Entry> results) {
        StagedFiles staged = new StagedFiles(delivery.notes());
        try {
            ReceiptCheck check = new ReceiptCheck(reader, delivery, staged, receipt.revision());
            boolean matches = check.showsAll(origin);
            if (matches) {
                check.results().forEach(results);
            }
            return matches;
        } catch (SatchelException e) {
            if (e.code() != ProblemCode.NO_SUCH_REVISION) {
                throw e;
            }
        }
        // The revision has expired. A newer one may show the changes, but need not, and its versions are not the
        // user's.
        boolean shown = new ReceiptCheck(reader, delivery, staged, null).showsAll(origin);
        if (!shown && origin == Origin.FOUND) {
            return false;
        }
        if (!shown) {
            delivery.notes().put(Remote.UNPROVEN, new byte[0]);
        }
        reportNewFiles(delivery, staged, results);
        return true;
    }

    private static void reportNewFiles(UploadDelivery delivery, StagedFiles staged, Consumer<Entry> results) {
        for (Change<UploadContent> change : delivery.changes()) {
            Change.Write<UploadContent> put =
                    change.asWrite().filter(Change::replacesContent).orElse(null);
            if (put != null && put.expected() == null && staged.has(put.content())) {
                StoredFile file = staged.get(put.content());
                results.accept(Entry.file(
                        put.path(),
                        file.size(),
                        file.content().sha256(),
                        file.modified(),
                        file.executable(),
                        Metadata.NONE.patched(put.metadata())));
            }
        }
    }

    private UploadInfo upload(String method, UploadDelivery delivery) {
        return calls.ask(
                calls.request(method, WireApi.upload(delivery.id().toString())),
                UploadInfo.CODEC,
                delivery.cancellation());
    }
}
