package dev.satchel.client.remotes.form;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.Ability;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Guarantee;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.http.HttpReply;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.remote.IdInUseException;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.DeliveryDigest;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.ValueCodecs;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A web form. Staging sends all of the request but its closing boundary, and publishing sends that. So until then the
 * transaction can be paused or rolled back, and a break is known to have left the form incomplete.
 */
final class FormRemote implements Remote {
    private static final String IN_DOUBT = "form.in-doubt";

    /** Begins with {@link #IN_DOUBT}, so removing that prefix removes this too. */
    private static final String DOUBT_REPORTED = "form.in-doubt.reported";

    /** The {@link DeliveryDigest} of the list that the receipt is for. The first release noted none. */
    private static final String CHANGES = "form.changes";

    private static final String RECEIPT = "form.receipt";

    private final HttpSender http;
    private final String field;
    private final Function<String, HttpCall> requests;
    private final OpenSubmissions open;

    /** {@code requests} makes a request to the form, with credentials, given its method. */
    FormRemote(HttpSender http, OpenSubmissions open, String field, Function<String, HttpCall> requests) {
        this.http = http;
        this.open = open;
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
        try (HttpReply reply = http.send(requests.apply("OPTIONS"), cancellation)) {
            if (Set.of(401, 407, 502, 503, 504, 511).contains(reply.status())) {
                throw reply.failure();
            }
            return new RemoteStatus(null, "", false, null, List.of());
        }
    }

    @Override
    public void stage(UploadDelivery delivery) {
        open.take(delivery.id()).ifPresent(FormSubmission::close);
        if (receipt(delivery).isPresent()) {
            return;
        }
        // After a lost reply, it is staged again only by the user's decision.
        delivery.notes().removeAll(IN_DOUBT);
        open.add(
                delivery.id(),
                this,
                FormSubmission.begin(
                        http, requests.apply("POST"), new FormBody(field, delivery), delivery.cancellation()));
    }

    @Override
    public Receipt publish(UploadDelivery delivery, Consumer<Entry> results) {
        TransferNotes notes = delivery.notes();
        FormSubmission submission = open.take(delivery.id()).orElse(null);
        if (submission == null) {
            Receipt earlier = receipt(delivery)
                    .orElseThrow(() -> notes.get(IN_DOUBT).isPresent()
                            ? reported(FormSubmission.unknown("its reply was lost"), notes)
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
        } catch (SatchelException e) {
            throw e.code() == ProblemCode.OUTCOME_UNKNOWN
                            && !delivery.cancellation().isCancelled()
                    ? reported(e, notes)
                    : e;
        }
        Receipt receipt = delivery.newReceipt("", delivery.message());
        notes.putAll(Map.of(
                RECEIPT,
                ValueCodecs.RECEIPT.encode(receipt),
                CHANGES,
                DeliveryDigest.of(delivery).getBytes(UTF_8)));
        submission.body().report(results);
        return receipt;
    }

    /** If the service may have accepted the form, a rollback fails until the user has been told so. */
    @Override
    public Optional<Receipt> abort(UploadDelivery delivery) {
        open.take(delivery.id()).ifPresent(FormSubmission::close);
        TransferNotes notes = delivery.notes();
        Optional<Receipt> receipt = notes.get(RECEIPT).map(ValueCodecs.RECEIPT::decode);
        if (receipt.isEmpty()
                && notes.get(IN_DOUBT).isPresent()
                && notes.get(DOUBT_REPORTED).isEmpty()) {
            throw reported(FormSubmission.unknown("its reply was lost"), notes);
        }
        return receipt.filter(any -> receiptIsFor(delivery));
    }

    @Override
    public void close() {
        open.closeThoseOf(this);
    }

    private static SatchelException reported(SatchelException doubt, TransferNotes notes) {
        notes.put(DOUBT_REPORTED, new byte[0]);
        return doubt;
    }

    private static Optional<Receipt> receipt(UploadDelivery delivery) {
        if (!receiptIsFor(delivery)) {
            throw new IdInUseException();
        }
        return delivery.notes().get(RECEIPT).map(ValueCodecs.RECEIPT::decode);
    }

    private static boolean receiptIsFor(UploadDelivery delivery) {
        return delivery.notes()
                .get(CHANGES)
                .map(digest -> new String(digest, UTF_8).equals(DeliveryDigest.of(delivery)))
                .orElse(true);
    }
}
