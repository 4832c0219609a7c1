package dev.satchel.client.deliver.web;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Cancellation;
import dev.satchel.client.WebDownload;
import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.http.HttpReply;
import dev.satchel.client.platform.http.HttpSender;
import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.client.platform.http.ReplyAddresses;
import dev.satchel.client.platform.link.ConnectionGate;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.protocol.ProblemCode;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Gets one address, following redirects and answering challenges. A secret is sent only once it has been asked for, and
 * only to the site that the user named. Safe from any thread.
 */
final class WebRequests {
    private static final int MOST_REDIRECTS = 20;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final HttpSender http;
    private final URI named;
    private final @Nullable String user;
    private final @Nullable String secret;
    private volatile URI address;
    private volatile UnaryOperator<HttpCall> signature = UnaryOperator.identity();

    WebRequests(HttpSender http, WebDownload download, @Nullable String secret) {
        this.http = http;
        this.named = download.address();
        this.user = download.remote().user().orElse(null);
        this.secret = secret;
        this.address = named;
    }

    /** Where the redirects have led. Later requests go straight there. */
    URI address() {
        return address;
    }

    ConnectionGate gate() {
        return http.links().gate(address, LinkDirection.DOWN);
    }

    /** The first reply that is neither a redirect nor a challenge that can be answered. */
    HttpReply get(Map<String, String> headers, Cancellation cancellation) {
        URI target = address;
        for (int hops = 0; hops <= MOST_REDIRECTS; hops++) {
            HttpReply reply = signedGet(target, headers, cancellation);
            if (!REDIRECTS.contains(reply.status())) {
                address = target;
                return reply;
            }
            try (reply) {
                target = next(reply, target);
            }
        }
        throw ProblemCode.INVALID_ADDRESS.exception("The address redirects in a circle. Try it in a browser.");
    }

    private static URI next(HttpReply redirect, URI from) {
        URI next = ReplyAddresses.location(redirect, from)
                .orElseThrow(() -> ProblemCode.INVALID_ADDRESS.exception(
                        "The address redirects to something that is not a web address. Try it in a browser."));
        if (from.getScheme().equals("https") && next.getScheme().equals("http")) {
            throw ProblemCode.INVALID_ADDRESS.exception(
                    "The address redirects from HTTPS to plain HTTP at %s, where anyone on the way could change the"
                            + " file. To accept that, give the plain address itself.",
                    HttpSettings.hostOf(next));
        }
        return next;
    }

    private HttpReply signedGet(URI target, Map<String, String> headers, Cancellation cancellation) {
        if (!ReplyAddresses.sharesSecrets(named, target)) {
            return http.send(request(target, headers), cancellation);
        }
        HttpReply reply = http.send(signature.apply(request(target, headers)), cancellation);
        if ((reply.status() != 401 && reply.status() != 403) || (user == null && secret == null)) {
            return reply;
        }
        try (reply) {
            signature = answerTo(reply);
        }
        return http.send(signature.apply(request(target, headers)), cancellation);
    }

    private UnaryOperator<HttpCall> answerTo(HttpReply challenge) {
        if (user != null) {
            for (String header : challenge.headers("WWW-Authenticate")) {
                Optional<DigestSignature> digest =
                        DigestSignature.answering(header, user, requireNonNullElse(secret, ""));
                if (digest.isPresent()) {
                    return digest.get()::sign;
                }
            }
        }
        return request -> request.signIn(user, secret);
    }

    private static HttpCall request(URI target, Map<String, String> headers) {
        HttpCall request = HttpCall.get(target)
                .header("Accept", "*/*")
                .header("Accept-Encoding", "identity")
                .carrying(LinkDirection.DOWN);
        headers.forEach(request::header);
        return request;
    }
}
