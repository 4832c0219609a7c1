package dev.satchel.server.api;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Codec;
import dev.satchel.protocol.wire.DifferencesRequest;
import dev.satchel.protocol.wire.Digests;
import dev.satchel.protocol.wire.FindRequest;
import dev.satchel.protocol.wire.FrameWriter;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.LogRequest;
import dev.satchel.protocol.wire.Role;
import dev.satchel.protocol.wire.ServerInfo;
import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.protocol.wire.StatRequest;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.server.access.User;
import dev.satchel.server.catalog.Location;
import dev.satchel.server.catalog.Repository;
import dev.satchel.server.content.Contents;
import dev.satchel.server.content.SuspectFiles;
import dev.satchel.server.http.Exchange;
import dev.satchel.server.http.Route;
import dev.satchel.server.tree.Browser;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;

/** The routes that read. */
public final class ReadRoutes {
    private static final int BUFFER_BYTES = 128 << 10;

    private final Browser browser;
    private final Contents contents;
    private final SuspectFiles suspects;
    private final ServerLimits limits;
    private final Clock clock;

    public ReadRoutes(Browser browser, Contents contents, SuspectFiles suspects, ServerLimits limits, Clock clock) {
        this.browser = browser;
        this.contents = contents;
        this.suspects = suspects;
        this.limits = limits;
        this.clock = clock;
    }

    public List<Route> routes() {
        return List.of(
                new Route("GET", Api.INFO, Role.READ_ONLY, this::info),
                query(Api.STAT, StatRequest.CODEC, browser::stat, StoredEntry.PAGE),
                query(Api.LIST, ListRequest.CODEC, request -> suspects.mark(browser.list(request)), StoredEntry.PAGE),
                query(Api.FIND, FindRequest.CODEC, browser::find, StoredEntry.PAGE),
                query(Api.LOG, LogRequest.CODEC, browser::log, LogRequest.REPLY),
                query(Api.DIFFERENCES, DifferencesRequest.CODEC, browser::differences, DifferencesRequest.REPLY),
                new Route("POST", Api.FETCH, Role.READ_ONLY, this::fetch));
    }

    private static <Q, A> Route query(String path, Codec<Q> question, Function<Q, A> answerer, Codec<A> answer) {
        return new Route(
                "POST",
                path,
                Role.READ_ONLY,
                exchange -> exchange.reply(HttpStatus.OK_200, answer, answerer.apply(exchange.body(question))));
    }

    private void info(Exchange exchange) throws IOException {
        Repository repository = browser.repository();
        User user = exchange.user();
        ServerInfo info = new ServerInfo(
                repository.id(),
                repository.head(),
                repository.oldest(),
                user.name(),
                user.role(),
                clock.instant(),
                limits);
        exchange.reply(HttpStatus.OK_200, ServerInfo.CODEC, info);
    }

    private void fetch(Exchange exchange) throws IOException {
        List<Location> chunks = contents.locateAll(Digests.decode(exchange.body(Api.MAX_DIGESTS * Sha256.BYTES)));
        OutputStream out = new BufferedOutputStream(exchange.stream(HttpStatus.OK_200, Api.BINARY_TYPE), BUFFER_BYTES);
        FrameWriter frames = new FrameWriter(out);
        if (Boolean.parseBoolean(exchange.parameter("compress"))) {
            contents.forEach(chunks, frame -> frames.writeCompressed(frame.digest(), frame.bytes(), 0, frame.length()));
        } else {
            long length = chunks.stream().mapToLong(Location::frameBytes).sum();
            exchange.response().getHeaders().put(HttpHeader.CONTENT_LENGTH, length);
            contents.forEach(chunks, frame -> frames.write(frame.digest(), frame.bytes(), 0, frame.length()));
        }
        out.flush();
    }
}
