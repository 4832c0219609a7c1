package dev.satchel.client.web;

import dev.satchel.client.Decision;
import dev.satchel.client.Remotes;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.WebDownload;
import dev.satchel.client.courier.Attempt;
import dev.satchel.client.courier.Courier;
import dev.satchel.client.courier.Dispatch;
import dev.satchel.client.http.Http;
import dev.satchel.client.http.HttpSettings;
import dev.satchel.client.http.Reply;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.Notes;
import dev.satchel.protocol.Conflict;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.Codec;
import dev.satchel.protocol.wire.Codecs;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Carries {@link WebDownload}s for the outbox. */
@Singleton
public final class WebCourier implements Courier {
    private static final String ORDER = "order";
    private static final String RECEIPT = "receipt";
    private static final Codec<WebDownload> CODEC = new Codec<>(
            (order, json) -> json.text("address", order.address())
                    .text("folder", order.folder().toUri())
                    .flag("raw", order.raw())
                    .text("sha256", order.sha256()),
            json -> new WebDownload(
                    URI.create(json.text("address")),
                    Path.of(URI.create(json.text("folder"))),
                    json.flag("raw"),
                    json.has("sha256") ? Sha256.parse(json.text("sha256")) : null));

    private final Http http;
    private final Remotes remotes;
    private final Settings settings;

    /** Kept between attempts, so that a big file goes on without being read again. */
    private final Map<TransactionId, Staging> stagings = new ConcurrentHashMap<>();

    @Inject
    WebCourier(Http http, Remotes remotes, Settings settings) {
        this.http = http;
        this.remotes = remotes;
        this.settings = settings;
    }

    public static TransactionId enqueue(WebDownload order, Dispatch dispatch) {
        return dispatch.enqueue(
                TransactionInfo.Kind.WEB_DOWNLOAD,
                order.remote(),
                order.toString(),
                Map.of(ORDER, CODEC.encode(order)));
    }

    @Override
    public void stage(Attempt attempt) {
        Staging staging = staging(attempt);
        if (attempt.notes().get(RECEIPT).isPresent() || Haul.in(staging).isPresent()) {
            return;
        }
        WebDownload order = order(attempt.notes());
        Site site = new Site(http, order, remotes.credentials(order.remote()).secret());
        WholeBody whole = new WholeBody(order, site, staging, attempt, settings.get(HttpSettings.STREAMS));
        try (Reply reply = whole.open()) {
            boolean unpacks = !order.raw() && reply.status() == 200 && Unpacking.canUnpack(reply);
            Haul haul = unpacks ? new Unpacking(order, staging, attempt).save(reply) : whole.save(reply);
            staging.settle();
            attempt.expect(haul.files(), haul.bytes());
            haul.keepIn(staging);
        } finally {
            staging.suspend();
        }
    }

    @Override
    public Receipt publish(Attempt attempt) {
        Staging staging = staging(attempt);
        if (attempt.notes().get(RECEIPT).isEmpty()) {
            Haul haul = Haul.in(staging)
                    .orElseThrow(() -> ProblemCode.UPLOAD_EXPIRED.exception("What was downloaded is gone. Try again."));
            new Landing(staging, attempt.cancellation()).landAll();
            Receipt receipt = new Receipt(
                    attempt.transaction().id().text(),
                    null,
                    "",
                    new DecidedNames(attempt.notes()).describe(haul),
                    Instant.now());
            attempt.notes().put(RECEIPT, Codecs.RECEIPT.encode(receipt));
        }
        return abort(attempt).orElseThrow();
    }

    @Override
    public Optional<Receipt> abort(Attempt attempt) {
        staging(attempt).discard();
        stagings.remove(attempt.transaction().id());
        return attempt.notes().get(RECEIPT).map(Codecs.RECEIPT::decode);
    }

    @Override
    public void decide(Attempt attempt, Map<Conflict, Decision> decisions) {
        new Landing(staging(attempt), attempt.cancellation())
                .decide(decisions, new DecidedNames(attempt.notes())::note);
    }

    private static WebDownload order(Notes notes) {
        return CODEC.decode(notes.get(ORDER).orElseThrow());
    }

    private Staging staging(Attempt attempt) {
        return stagings.computeIfAbsent(
                attempt.transaction().id(),
                id -> new Staging(order(attempt.notes()).folder(), id));
    }
}
