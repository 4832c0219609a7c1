package dev.satchel.client.config;

import dev.satchel.client.Credentials;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * The credentials that running commands have brought. A command gets its own. Other threads get the oldest, so that a
 * command with a wrong token does not break an upload that was already going.
 */
final class Offers {
    private record Held(RemoteAddress remote, Credentials credentials, Thread thread) {}

    private final List<Held> offers = new CopyOnWriteArrayList<>();

    Remotes.Offer add(RemoteAddress remote, Credentials credentials) {
        Held offer = new Held(remote, credentials, Thread.currentThread());
        offers.add(offer);
        return () -> offers.remove(offer);
    }

    Credentials find(RemoteAddress remote) {
        Credentials found = Credentials.NONE;
        Credentials own = null;
        for (Held offer : offers) {
            if (!offer.remote().equals(remote)) {
                continue;
            }
            if (offer.thread().equals(Thread.currentThread())) {
                own = offer.credentials();
            } else if (found.equals(Credentials.NONE)
                    || (found.secret() == null && offer.credentials().secret() != null)) {
                found = offer.credentials();
            }
        }
        return own != null ? own : found;
    }
}
