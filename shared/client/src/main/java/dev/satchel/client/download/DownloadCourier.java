package dev.satchel.client.download;

import dev.satchel.client.Decision;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.courier.Attempt;
import dev.satchel.client.courier.Courier;
import dev.satchel.client.courier.Dispatch;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.OpenRemotes;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Carries downloads for the outbox. */
@Singleton
final class DownloadCourier implements Courier {
    private final OpenRemotes remotes;
    private final Dispatch dispatch;

    /** Kept between attempts, so that a big file goes on without being read again. */
    private final Map<TransactionId, Staging> stagings = new ConcurrentHashMap<>();

    @Inject
    DownloadCourier(OpenRemotes remotes, Dispatch dispatch) {
        this.remotes = remotes;
        this.dispatch = dispatch;
    }

    @Override
    public void stage(Attempt attempt) {
        download(attempt).stage();
    }

    @Override
    public Receipt publish(Attempt attempt) {
        Receipt receipt = download(attempt).publish();
        stagings.remove(attempt.transaction().id());
        return receipt;
    }

    @Override
    public Optional<Receipt> abort(Attempt attempt) {
        Optional<Receipt> receipt = download(attempt).abort();
        stagings.remove(attempt.transaction().id());
        return receipt;
    }

    @Override
    public void decide(Attempt attempt, Map<Conflict, Decision> decisions) {
        download(attempt).decide(decisions);
    }

    private Download download(Attempt attempt) {
        TransactionInfo transaction = attempt.transaction();
        Request request = Request.from(attempt.notes());
        Staging staging = stagings.computeIfAbsent(transaction.id(), id -> new Staging(request.folder(), id));
        return new Download(attempt, request, staging, () -> remotes.to(transaction.remote()), dispatch);
    }
}
