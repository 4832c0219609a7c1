package dev.satchel.client.remotes.satchel;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.SatchelException;
import java.util.List;
import java.util.function.Consumer;

/** Something on the way to the server refused a request for its size. A smaller one may pass. */
final class TooLargeException extends SatchelException {
    TooLargeException(Problem problem) {
        super(problem, null);
    }

    /** Gives {@code request} the items, in ever smaller runs for as long as it finds them too large. */
    static <T> void halving(List<T> items, Consumer<List<T>> request) {
        try {
            request.accept(items);
        } catch (TooLargeException e) {
            if (items.size() < 2) {
                throw e;
            }
            halving(items.subList(0, items.size() / 2), request);
            halving(items.subList(items.size() / 2, items.size()), request);
        }
    }
}
