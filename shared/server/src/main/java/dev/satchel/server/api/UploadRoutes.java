package dev.satchel.server.api;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.CommitRequest;
import dev.satchel.protocol.wire.DigestBodies;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.ValueCodecs;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.catalog.ChunkLocation;
import dev.satchel.server.commit.UploadCommitter;
import dev.satchel.server.http.Route;
import dev.satchel.server.http.ServerExchange;
import dev.satchel.server.upload.UploadLifecycle;
import dev.satchel.server.upload.UploadStaging;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.eclipse.jetty.http.HttpStatus;

/** The routes of a transaction, from its first chunk to its outcome. */
public record UploadRoutes(
        UploadLifecycle uploads, UploadStaging staging, UploadCommitter committer, ConnectionShares shares) {
    private static final String ID = "*";

    public List<Route> routes() {
        return List.of(
                onUpload("PUT", uploads::begin),
                onUpload("GET", uploads::outcome),
                onUpload("DELETE", uploads::abort),
                new Route("POST", WireApi.missing(ID), TokenRole.WRITE, shares.advising(this::missing)),
                new Route("POST", WireApi.chunks(ID), TokenRole.WRITE, shares.advising(this::chunks)),
                new Route("POST", WireApi.changes(ID), TokenRole.WRITE, shares.advising(this::changes)),
                new Route("POST", WireApi.commit(ID), TokenRole.WRITE, this::commit),
                new Route("GET", WireApi.UPLOADS, TokenRole.ADMIN, this::listOpen));
    }

    private static Route onUpload(String method, BiFunction<TokenUser, String, UploadInfo> action) {
        return new Route(
                method,
                WireApi.upload(ID),
                TokenRole.WRITE,
                exchange -> exchange.reply(
                        HttpStatus.OK_200, UploadInfo.CODEC, action.apply(exchange.user(), exchange.name())));
    }

    private void missing(ServerExchange exchange) throws IOException {
        List<Sha256> digests = DigestBodies.decode(exchange.body(WireApi.MAX_DIGESTS * Sha256.BYTES));
        Map<Sha256, ChunkLocation> found = staging.lease(exchange.user(), exchange.name(), digests);
        BitSet missing = new BitSet();
        for (int i = 0; i < digests.size(); i++) {
            missing.set(i, !found.containsKey(digests.get(i)));
        }
        exchange.reply(HttpStatus.OK_200, WireApi.BINARY_TYPE, DigestBodies.encodeMissing(missing, digests.size()));
    }

    private void chunks(ServerExchange exchange) throws IOException {
        staging.receive(exchange.user(), exchange.name(), exchange.body());
        exchange.reply(HttpStatus.NO_CONTENT_204);
    }

    private void changes(ServerExchange exchange) throws IOException {
        staging.addPage(exchange.user(), exchange.name(), exchange.body(WireApi.MAX_JSON_BYTES));
        exchange.reply(HttpStatus.NO_CONTENT_204);
    }

    private void commit(ServerExchange exchange) throws IOException {
        Receipt receipt = committer.commit(exchange.user(), exchange.name(), exchange.body(CommitRequest.CODEC));
        exchange.reply(HttpStatus.OK_200, ValueCodecs.RECEIPT, receipt);
    }

    private void listOpen(ServerExchange exchange) throws IOException {
        String after = requireNonNullElse(exchange.parameter("after"), "");
        exchange.reply(HttpStatus.OK_200, UploadInfo.PAGE, uploads.listOpen(after));
    }
}
