package dev.satchel.client.remote.form;

import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Guarantee;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.http.Http;
import dev.satchel.client.http.Reply;
import dev.satchel.client.http.Request;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.Notes;
import dev.satchel.client.remote.Remote;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.wire.Codecs;
import dev.satchel.scope.TransactionId;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A web form. Staging sends all of the request but its closing boundary, and publishing sends that. So until then the
 * transaction can be paused or rolled back, and a break is known to have left the form incomplete.
 */
final class FormRemote implements Remote {
    private static final String IN_DOUBT = "form.in-doubt";
    private static final String RECEIPT = "form.receipt";

    private final Http http;
    private final String field;
    private final Function<String, Request> requests;
    private final Map<TransactionId, Submission> open = new ConcurrentHashMap<>();

    /** {@code requests} makes a signed request to the form, given its method. */
    FormRemote(Http http, String field, Function<String, Request> requests) {
        this.http = http;
        this.field = field;
        this.requests = requests;
    }

    @Override
    public Guarantee guarantee() {
        return Guarantee.ONE_REQUEST;
    }

    @Override
    public Set<Ability> abilities() {
        return Set.of();
    }

    /** A form need not take any method but POST, so most answers show only that it is there. */
    @Override
    public RemoteStatus check(Cancellation cancellation) {
        try (Reply reply = http.send(requests.apply("OPTIONS"), cancellation)) {
            if (Set.of(401, 407, 502, 503, 504, 511).contains(reply.status())) {
                throw reply.failure();
            }
            return new RemoteStatus(null, "", false, null, List.of());
        }
    }

    @Override
    public void stage(Delivery delivery) {
        if (abort(delivery).isPresent()) {
            return;
        }
        // After a lost reply, it is staged again only by the user's decision.
        delivery.notes().removeAll(IN_DOUBT);
        open.put(
                delivery.id(),
                Submission.begin(http, requests.apply("POST"), new FormBody(field, delivery), delivery.cancellation()));
    }

    @Override
    public Receipt publish(Delivery delivery, Consumer<Entry> results) {
        Notes notes = delivery.notes();
        Submission submission = open.remove(delivery.id());
        if (submission == null) {
            Receipt earlier = receipt(notes)
                    .orElseThrow(() -> notes.get(IN_DOUBT).isPresent()
                            ? Submission.unknown("its reply was lost")
                            : ProblemCode.UPLOAD_EXPIRED.exception("The form was not sent to its end. Send it again."));
            new FormBody(field, delivery).report(results);
            return earlier;
        }
        try (submission) {
            submission.checkOpen();
            notes.put(IN_DOUBT, new byte[0]);
            submission.complete().ifPresent(refusal -> {
                notes.removeAll(IN_DOUBT);
                throw refusal;
            });
        }
        Receipt receipt = new Receipt(
                delivery.id().text(),
                null,
                "",
                delivery.message(),
                Instant.now().truncatedTo(ChronoUnit.MILLIS));
        notes.put(RECEIPT, Codecs.RECEIPT.encode(receipt));
        submission.body().report(results);
        return receipt;
    }

    @Override
    public Optional<Receipt> abort(Delivery delivery) {
        Optional.ofNullable(open.remove(delivery.id())).ifPresent(Submission::close);
        return receipt(delivery.notes());
    }

    @Override
    public void close() {
        open.values().forEach(Submission::close);
        open.clear();
    }

    private static Optional<Receipt> receipt(Notes notes) {
        return notes.get(RECEIPT).map(Codecs.RECEIPT::decode);
    }
}
