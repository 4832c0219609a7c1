package dev.satchel.client.remotes.form;

import dev.satchel.scope.TransactionId;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The POSTs of this process that wait for their last bytes. One {@link FormRemote} may stage, and another publish. */
final class OpenSubmissions {
    private record Open(FormRemote opener, FormSubmission submission) {}

    private final Map<TransactionId, Open> open = new ConcurrentHashMap<>();

    void add(TransactionId id, FormRemote opener, FormSubmission submission) {
        open.put(id, new Open(opener, submission));
    }

    Optional<FormSubmission> take(TransactionId id) {
        return Optional.ofNullable(open.remove(id)).map(Open::submission);
    }

    void closeThoseOf(FormRemote opener) {
        open.forEach((id, each) -> {
            if (each.opener().equals(opener) && open.remove(id, each)) {
                each.submission().close();
            }
        });
    }
}
