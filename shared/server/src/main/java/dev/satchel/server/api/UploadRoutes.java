package dev.satchel.server.api;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Codecs;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.Digests;
import dev.satchel.protocol.wire.Role;
import dev.satchel.protocol.wire.Upload;
import dev.satchel.server.access.User;
import dev.satchel.server.catalog.Location;
import dev.satchel.server.commit.Committer;
import dev.satchel.server.http.Exchange;
import dev.satchel.server.http.Route;
import dev.satchel.server.upload.Staging;
import dev.satchel.server.upload.Uploads;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.eclipse.jetty.http.HttpStatus;

/** The routes of a transaction, from its first chunk to its outcome. */
public final class UploadRoutes {
    private static final String ID = "*";

    private final Uploads uploads;
    private final Staging staging;
    private final Committer committer;

    public UploadRoutes(Uploads uploads, Staging staging, Committer committer) {
        this.uploads = uploads;
        this.staging = staging;
        this.committer = committer;
    }

    public List<Route> routes() {
        return List.of(
                onUpload("PUT", uploads::begin),
                onUpload("GET", uploads::outcome),
                onUpload("DELETE", uploads::abort),
                new Route("POST", Api.missing(ID), Role.WRITE, this::missing),
                new Route("POST", Api.chunks(ID), Role.WRITE, this::chunks),
                new Route("POST", Api.changes(ID), Role.WRITE, this::changes),
                new Route("POST", Api.commit(ID), Role.WRITE, this::commit),
                new Route("GET", Api.UPLOADS, Role.ADMIN, this::listOpen));
    }

    private static Route onUpload(String method, BiFunction<User, String, Upload> action) {
        return new Route(
                method,
                Api.upload(ID),
                Role.WRITE,
                exchange -> exchange.reply(
                        HttpStatus.OK_200, Upload.CODEC, action.apply(exchange.user(), exchange.name())));
    }

    private void missing(Exchange exchange) throws IOException {
        List<Sha256> digests = Digests.decode(exchange.body(Api.MAX_DIGESTS * Sha256.BYTES));
        Map<Sha256, Location> found = staging.lease(exchange.user(), exchange.name(), digests);
        BitSet missing = new BitSet();
        for (int i = 0; i < digests.size(); i++) {
            missing.set(i, !found.containsKey(digests.get(i)));
        }
        exchange.reply(HttpStatus.OK_200, Api.BINARY_TYPE, Digests.encodeMissing(missing, digests.size()));
    }

    private void chunks(Exchange exchange) throws IOException {
        staging.receive(exchange.user(), exchange.name(), exchange.body());
        exchange.reply(HttpStatus.NO_CONTENT_204);
    }

    private void changes(Exchange exchange) throws IOException {
        staging.addPage(exchange.user(), exchange.name(), exchange.body(Api.MAX_JSON_BYTES));
        exchange.reply(HttpStatus.NO_CONTENT_204);
    }

    private void commit(Exchange exchange) throws IOException {
        Receipt receipt = committer.commit(exchange.user(), exchange.name(), exchange.body(CommitRequest.CODEC));
        exchange.reply(HttpStatus.OK_200, Codecs.RECEIPT, receipt);
    }

    private void listOpen(Exchange exchange) throws IOException {
        String after = requireNonNullElse(exchange.parameter("after"), "");
        exchange.reply(HttpStatus.OK_200, Upload.PAGE, uploads.listOpen(after));
    }
}
