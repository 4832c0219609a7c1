package dev.satchel.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.regex.Pattern;

/** The routes, headers and sizes of the protocol. Routes are relative to a server's address. */
public final class WireApi {
    public static final int VERSION = 1;
    public static final String ROOT = "/api/v1";

    public static final String INFO = ROOT + "/info";
    public static final String STAT = ROOT + "/stat";
    public static final String LIST = ROOT + "/list";
    public static final String FIND = ROOT + "/find";
    public static final String LOG = ROOT + "/log";
    public static final String DIFFERENCES = ROOT + "/differences";
    public static final String FETCH = ROOT + "/fetch";
    public static final String SPEED = ROOT + "/speed";
    public static final String UPLOADS = ROOT + "/uploads";
    public static final String TOKENS = ROOT + "/tokens";
    public static final String SWEEP = ROOT + "/sweep";
    public static final String VERIFY = ROOT + "/verify";
    public static final String SNAPSHOT = ROOT + "/snapshot";
    public static final String PACKS = ROOT + "/packs";

    /** On every reply, with {@link #VERSION} as its value. A reply without it came from a proxy or a portal. */
    public static final String MARKER_HEADER = "Satchel-Protocol";

    /** On every reply. The server keeps one that a request brings, if it {@linkplain #isId is an id}. */
    public static final String REQUEST_ID_HEADER = "X-Request-Id";

    /** On a request: a random {@linkplain #isId id} that is the same for all requests of one client process. */
    public static final String CLIENT_HEADER = "Satchel-Client";

    /** On a reply of a transfer: the most connections on which this client should send or fetch content. */
    public static final String CONNECTIONS_HEADER = "Satchel-Connections";

    public static final String JSON_TYPE = "application/json";
    public static final String PROBLEM_TYPE = "application/problem+json";
    public static final String BINARY_TYPE = "application/octet-stream";

    /** The most digests in one request: 512 KiB of them. */
    public static final int MAX_DIGESTS = 16_384;

    /** The most chunks sent in one request. */
    public static final int MAX_CHUNKS = 16_384;

    /** The most content, once decompressed, sent in one request. */
    public static final int MAX_CONTENT_BYTES = 64 << 20;

    /** The most bytes that one request of {@link #SPEED} carries, either way. */
    public static final int MAX_SPEED_BYTES = 8 << 20;

    /** The largest JSON body of a request. */
    public static final int MAX_JSON_BYTES = 2 << 20;

    /** The most items in one {@link ResultPage}, and the most paths in a {@link StatRequest}. */
    public static final int MAX_ITEMS = 10_000;

    private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private WireApi() {}

    /** Whether the text can name a transaction, a list of changes or a request. */
    public static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    public static String upload(String transaction) {
        return UPLOADS + "/" + transaction;
    }

    public static String missing(String transaction) {
        return upload(transaction) + "/missing";
    }

    public static String chunks(String transaction) {
        return upload(transaction) + "/chunks";
    }

    public static String changes(String transaction) {
        return upload(transaction) + "/changes";
    }

    public static String commit(String transaction) {
        return upload(transaction) + "/commit";
    }

    public static String token(String name) {
        return TOKENS + "/" + URLEncoder.encode(name, UTF_8).replace("+", "%20");
    }
}
