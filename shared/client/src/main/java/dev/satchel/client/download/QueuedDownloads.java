package dev.satchel.client.download;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Downloads;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.WebDownload;
import dev.satchel.client.courier.Dispatch;
import dev.satchel.client.web.WebCourier;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts downloads in the outbox. */
@Singleton
final class QueuedDownloads implements Downloads {
    private final Dispatch dispatch;
    private final Provider<Follower> follower;

    @Inject
    QueuedDownloads(Dispatch dispatch, Provider<Follower> follower) {
        this.dispatch = dispatch;
        this.follower = follower;
    }

    @Override
    public TransactionId queue(RemoteAddress remote, List<RemotePath> paths, Path folder, @Nullable Revision at) {
        return Request.of(paths, folder, at).enqueue(dispatch, remote);
    }

    @Override
    public TransactionId queue(WebDownload download) {
        return WebCourier.enqueue(download, dispatch);
    }

    @Override
    public Optional<TransactionInfo> follow(
            RemoteAddress remote,
            List<RemotePath> paths,
            Path folder,
            @Nullable Revision at,
            Consumer<TransactionInfo> steps,
            Cancellation cancellation) {
        return follower.get().follow(remote, Request.of(paths, folder, at), steps, cancellation);
    }

    @Override
    public Optional<Path> placeOf(TransactionId id, RemotePath path) {
        return Request.in(dispatch.notes(id)).flatMap(request -> request.placeOf(path));
    }
}
