package dev.satchel.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.LogRequest;
import dev.satchel.protocol.wire.ProblemDocument;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.ServerInfo;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.protocol.wire.WireApi;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads and writes a Satchel server with none of the client's code, so that a test has a second opinion. */
public class ServerProbe {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final URI uri;
    private final String token;

    public ServerProbe(URI uri, String token) {
        this.uri = uri;
        this.token = token;
    }

    public URI uri() {
        return uri;
    }

    public String token() {
        return token;
    }

    /** Begins a commit by someone else: to set the server up, or to provoke a conflict. */
    public Rival rival() {
        return new Rival(this);
    }

    /** Begins assertions on the newest revision. */
    public RemoteAssert assertThat() {
        return new RemoteAssert(this, revision());
    }

    public Revision revision() {
        return ServerInfo.CODEC.decode(call("GET", WireApi.INFO, new byte[0])).revision();
    }

    /** Every file and folder, by path. */
    public SortedMap<String, Entry> entries(Revision at) {
        SortedMap<String, Entry> entries = new TreeMap<>();
        String after = null;
        do {
            ListRequest request = new ListRequest(RemotePath.ROOT, true, at, after, WireApi.MAX_ITEMS);
            ResultPage<StoredEntry> page =
                    StoredEntry.PAGE.decode(call("POST", WireApi.LIST, ListRequest.CODEC.encode(request)));
            page.items().forEach(item -> entries.put(item.entry().path().toString(), item.entry()));
            after = page.next();
        } while (after != null);
        return entries;
    }

    /** Every commit, newest first. */
    public List<Receipt> log() {
        List<Receipt> log = new ArrayList<>();
        String after = null;
        do {
            LogRequest request = new LogRequest(null, after, WireApi.MAX_ITEMS);
            ResultPage<Receipt> page =
                    LogRequest.REPLY.decode(call("POST", WireApi.LOG, LogRequest.CODEC.encode(request)));
            log.addAll(page.items());
            after = page.next();
        } while (after != null);
        return log;
    }

    /** A file's bytes, as {@code GET /files} gives them. Close the stream. */
    public InputStream open(String path, Revision at) {
        String escaped = URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
        return send("GET", "/files/" + escaped + "?at=" + at, new byte[0]);
    }

    /** The digest of the bytes that the server gives for a file, whatever its listing claims. */
    public Sha256 sha256(String path, Revision at) {
        return Io.get(() -> {
            try (InputStream content = open(path, at)) {
                return Sha256.of(content);
            }
        });
    }

    /** Makes one request, and throws the server's problem if it answers with one. */
    public byte[] call(String method, String route, byte[] body) {
        return Io.get(() -> {
            try (InputStream reply = send(method, route, body)) {
                return reply.readAllBytes();
            }
        });
    }

    private InputStream send(String method, String route, byte[] body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(uri + route))
                .header("Authorization", "Bearer " + token)
                .timeout(Duration.ofMinutes(1))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
        return Io.get(() -> {
            HttpResponse<InputStream> reply = HTTP.send(request, HttpResponse.BodyHandlers.ofInputStream());
            if (reply.statusCode() < 300) {
                return reply.body();
            }
            try (InputStream problem = reply.body()) {
                if (reply.headers().firstValue(WireApi.MARKER_HEADER).isEmpty()) {
                    throw new IOException("A proxy answered " + reply.statusCode());
                }
                throw ProblemDocument.CODEC.decode(problem).toException();
            }
        });
    }
}
