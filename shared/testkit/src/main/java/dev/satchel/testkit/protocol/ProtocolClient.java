package dev.satchel.testkit.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Version;
import dev.satchel.protocol.wire.DifferencesRequest;
import dev.satchel.protocol.wire.FindRequest;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.ListRequest;
import dev.satchel.protocol.wire.LogRequest;
import dev.satchel.protocol.wire.ProblemDocument;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.ServerInfo;
import dev.satchel.protocol.wire.StatRequest;
import dev.satchel.protocol.wire.StoredEntry;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRequest;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.testkit.Io;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One user of a server. A problem document is thrown as its {@link SatchelException}. Any thread may use it. */
public final class ProtocolClient {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private static final AtomicInteger REQUESTS = new AtomicInteger();

    private final List<URI> servers;
    private final String token;

    public ProtocolClient(URI server, String token) {
        this(List.of(server), token);
    }

    /** Sends each request to the next of some servers that share a catalog. */
    public ProtocolClient(List<URI> servers, String token) {
        this.servers = servers;
        this.token = token;
    }

    /** The same server, as a new user. */
    public ProtocolClient newUser(String name, TokenRole role) {
        byte[] reply = call("POST", WireApi.TOKENS, TokenRequest.CODEC.encode(new TokenRequest(name, role)));
        return new ProtocolClient(
                servers, requireNonNull(TokenInfo.CODEC.decode(reply).secret()));
    }

    public WireTransaction begin() {
        return begin(UUID.randomUUID().toString());
    }

    public WireTransaction begin(String id) {
        return new WireTransaction(this, id);
    }

    public ServerInfo info() {
        return ServerInfo.CODEC.decode(call("GET", WireApi.INFO));
    }

    public Optional<StoredEntry> stat(String path) {
        StatRequest request = new StatRequest(List.of(RemotePath.of(path)), null);
        return StoredEntry.PAGE.decode(call("POST", WireApi.STAT, StatRequest.CODEC.encode(request))).items().stream()
                .findFirst();
    }

    /** The version that a user who looked now would see; null if there is nothing. */
    public @Nullable Version version(String path) {
        return stat(path).map(stored -> stored.entry().version()).orElse(null);
    }

    /** All that is below a folder, read in pages of the given size. */
    public List<Entry> list(String folder, @Nullable Revision at, int pageSize) {
        return entries(pages(
                WireApi.LIST,
                StoredEntry.PAGE,
                after -> ListRequest.CODEC.encode(new ListRequest(RemotePath.of(folder), true, at, after, pageSize))));
    }

    public List<String> paths(String folder) {
        return list(folder, null, WireApi.MAX_ITEMS).stream()
                .map(entry -> entry.path().toString())
                .toList();
    }

    public List<Entry> find(String text, int pageSize) {
        return entries(pages(
                WireApi.FIND,
                StoredEntry.PAGE,
                after -> FindRequest.CODEC.encode(new FindRequest(text, null, after, pageSize))));
    }

    public List<Difference> differences(Revision revision, int pageSize) {
        return pages(
                WireApi.DIFFERENCES,
                DifferencesRequest.REPLY,
                after -> DifferencesRequest.CODEC.encode(new DifferencesRequest(revision, after, pageSize)));
    }

    public List<Receipt> log(@Nullable RemotePath path, int pageSize) {
        return pages(
                WireApi.LOG, LogRequest.REPLY, after -> LogRequest.CODEC.encode(new LogRequest(path, after, pageSize)));
    }

    /** A file's bytes by way of {@code /files}. */
    public byte[] read(String path, @Nullable Revision at) {
        String encoded = URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
        return call("GET", "/files/" + encoded + (at == null ? "" : "?at=" + at));
    }

    public String text(String path) {
        return new String(read(path, null), UTF_8);
    }

    public byte[] call(String method, String route) {
        return call(method, route, new byte[0]);
    }

    public byte[] call(String method, String route, byte[] body) {
        HttpResponse<byte[]> reply = send(method, route, body);
        if (reply.statusCode() >= 400) {
            throw ProblemDocument.CODEC.decode(reply.body()).toException();
        }
        return reply.body();
    }

    /** The reply, whatever its status. */
    public HttpResponse<byte[]> send(String method, String route, byte[] body) {
        URI server = servers.get(Math.floorMod(REQUESTS.getAndIncrement(), servers.size()));
        HttpRequest request = HttpRequest.newBuilder(URI.create(server + route))
                .header("Authorization", "Bearer " + token)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .build();
        return Io.get(() -> HTTP.send(request, HttpResponse.BodyHandlers.ofByteArray()));
    }

    private <T> List<T> pages(
            String route, JsonCodec<ResultPage<T>> codec, Function<@Nullable String, byte[]> request) {
        List<T> items = new ArrayList<>();
        String after = null;
        do {
            ResultPage<T> page = codec.decode(call("POST", route, request.apply(after)));
            items.addAll(page.items());
            after = page.next();
        } while (after != null);
        return items;
    }

    private static List<Entry> entries(List<StoredEntry> stored) {
        return stored.stream().map(StoredEntry::entry).toList();
    }
}
