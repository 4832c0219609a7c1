package dev.satchel.client.config;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The credentials that are offered to the whole process. A thread gets the one that it has offered itself. Others get the
 * oldest, so that a wrong token does not break an upload that was already going.
 */
final class OfferedCredentials {
    private record Held(RemoteAddress remote, AtomicReference<Credentials> credentials, Thread thread) {}

    private final List<Held> offers = new CopyOnWriteArrayList<>();

    Remotes.Offer add(RemoteAddress remote, Credentials credentials) {
        Held offer = new Held(remote, new AtomicReference<>(credentials), Thread.currentThread());
        offers.add(offer);
        return () -> offers.remove(offer);
    }

    /** Removes the secret from each open offer for {@code remote}, and keeps the offer's environment. */
    void dropSecrets(RemoteAddress remote) {
        offers.stream()
                .filter(offer -> offer.remote().equals(remote))
                .forEach(offer -> offer.credentials().updateAndGet(old -> new Credentials(null, old.environment())));
    }

    Credentials find(RemoteAddress remote) {
        Credentials found = Credentials.NONE;
        Credentials own = null;
        for (Held offer : offers) {
            if (!offer.remote().equals(remote)) {
                continue;
            }
            Credentials offered = requireNonNull(offer.credentials().get());
            if (offer.thread().equals(Thread.currentThread())) {
                own = offered;
            } else if (found.equals(Credentials.NONE) || (found.secret() == null && offered.secret() != null)) {
                found = offered;
            }
        }
        return own != null ? own : found;
    }
}
