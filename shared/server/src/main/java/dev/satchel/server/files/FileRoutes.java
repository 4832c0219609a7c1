package dev.satchel.server.files;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Role;
import dev.satchel.server.content.Contents;
import dev.satchel.server.http.Exchange;
import dev.satchel.server.http.Route;
import dev.satchel.server.tree.Browser;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;

/** Serves files. */
public final class FileRoutes {
    private static final String FILES = "/files/**";
    private static final int BUFFER_BYTES = 128 << 10;

    private final Browser browser;
    private final Contents contents;

    public FileRoutes(Browser browser, Contents contents) {
        this.browser = browser;
        this.contents = contents;
    }

    public List<Route> routes() {
        return List.of(
                new Route("GET", FILES, Role.READ_ONLY, this::get),
                new Route("HEAD", FILES, Role.READ_ONLY, this::get));
    }

    private void get(Exchange exchange) throws IOException {
        String at = exchange.parameter("at");
        RemotePath path = exchange.path();
        StoredContent content =
                browser.require(path, at == null ? null : Revision.parse(at)).content();
        if (content == null) {
            throw ProblemCode.INVALID_REQUEST.exception("'/%s' is a folder. Ask for a file in it.", path);
        }
        exchange.response()
                .getHeaders()
                .put(HttpHeader.CONTENT_LENGTH, content.size())
                .put(HttpHeader.ETAG, "\"" + content.sha256() + "\"");
        OutputStream out = new BufferedOutputStream(exchange.stream(HttpStatus.OK_200, Api.BINARY_TYPE), BUFFER_BYTES);
        if (!HttpMethod.HEAD.is(exchange.request().getMethod())) {
            contents.open(content, 0).transferTo(out);
            out.flush();
        }
    }
}
