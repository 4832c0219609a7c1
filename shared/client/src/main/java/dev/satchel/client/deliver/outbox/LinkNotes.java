package dev.satchel.client.deliver.outbox;

import com.google.common.base.Ascii;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.remotes.OpenRemotes;
import dev.satchel.protocol.SatchelException;
import jakarta.inject.Inject;
import java.util.Optional;

/** Adds what an attempt has measured of its link to the attempt's line in the timeline. */
record LinkNotes(HttpSender http, OpenRemotes remotes) {
    private static final int LONGEST_CAUSE = 200;

    @Inject
    LinkNotes {}

    /** @param began by {@link System#nanoTime} */
    String added(String cause, TransactionInfo transaction, long began) {
        LinkDirection direction =
                transaction.kind() == TransactionInfo.Kind.UPLOAD ? LinkDirection.UP : LinkDirection.DOWN;
        try {
            return Optional.ofNullable(remotes.describe(transaction.remote()).endpoint())
                    .flatMap(endpoint -> http.links().figuresSince(began, endpoint, direction))
                    .map(figures -> Ascii.truncate(cause + " (" + figures.words() + ")", LONGEST_CAUSE, "..."))
                    .orElse(cause);
        } catch (SatchelException badAddress) {
            return cause;
        }
    }
}
