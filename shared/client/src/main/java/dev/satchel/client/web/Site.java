package dev.satchel.client.web;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Cancellation;
import dev.satchel.client.WebDownload;
import dev.satchel.client.http.Addresses;
import dev.satchel.client.http.Http;
import dev.satchel.client.http.HttpSettings;
import dev.satchel.client.http.Reply;
import dev.satchel.client.http.Request;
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
final class Site {
    private static final int MOST_REDIRECTS = 20;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final Http http;
    private final URI named;
    private final @Nullable String user;
    private final @Nullable String secret;
    private volatile URI address;
    private volatile UnaryOperator<Request> signature = UnaryOperator.identity();

    Site(Http http, WebDownload order, @Nullable String secret) {
        this.http = http;
        this.named = order.address();
        this.user = order.remote().user().orElse(null);
        this.secret = secret;
        this.address = named;
    }

    /** Where the redirects have led. Later requests go straight there. */
    URI address() {
        return address;
    }

    /** The first reply that is neither a redirect nor a challenge that can be answered. */
    Reply get(Map<String, String> headers, Cancellation cancellation) {
        URI target = address;
        for (int hops = 0; hops <= MOST_REDIRECTS; hops++) {
            Reply reply = signedGet(target, headers, cancellation);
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

    private static URI next(Reply redirect, URI from) {
        URI next = Addresses.location(redirect, from)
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

    private Reply signedGet(URI target, Map<String, String> headers, Cancellation cancellation) {
        if (!Addresses.sharesSecrets(named, target)) {
            return http.send(request(target, headers), cancellation);
        }
        Reply reply = http.send(signature.apply(request(target, headers)), cancellation);
        if ((reply.status() != 401 && reply.status() != 403) || (user == null && secret == null)) {
            return reply;
        }
        try (reply) {
            signature = answerTo(reply);
        }
        return http.send(signature.apply(request(target, headers)), cancellation);
    }

    private UnaryOperator<Request> answerTo(Reply challenge) {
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

    private static Request request(URI target, Map<String, String> headers) {
        Request request = Request.get(target).header("Accept", "*/*").header("Accept-Encoding", "identity");
        headers.forEach(request::header);
        return request;
    }
}
