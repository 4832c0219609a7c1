package dev.satchel.client.deliver.web;

import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.protocol.ProblemCode;
import java.util.Optional;
import org.apache.hc.client5.http.auth.AuthChallenge;
import org.apache.hc.client5.http.auth.AuthenticationException;
import org.apache.hc.client5.http.auth.ChallengeType;
import org.apache.hc.client5.http.auth.MalformedChallengeException;
import org.apache.hc.client5.http.auth.UsernamePasswordCredentials;
import org.apache.hc.client5.http.impl.auth.AuthChallengeParser;
import org.apache.hc.client5.http.impl.auth.DigestScheme;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.ParseException;
import org.apache.hc.core5.http.message.BasicHttpRequest;
import org.apache.hc.core5.http.message.ParserCursor;

/** Signs the requests of one site with HTTP Digest. Safe from any thread. */
final class DigestSignature {
    private final DigestScheme scheme = new DigestScheme();

    private DigestSignature() {}

    /** Empty if a {@code WWW-Authenticate} header offers no Digest that can be answered. */
    static Optional<DigestSignature> answering(String header, String user, String password) {
        try {
            for (AuthChallenge challenge : AuthChallengeParser.INSTANCE.parse(
                    ChallengeType.TARGET, header, new ParserCursor(0, header.length()))) {
                if (challenge.getSchemeName().equalsIgnoreCase("Digest")) {
                    DigestSignature signature = new DigestSignature();
                    signature.scheme.processChallenge(challenge, HttpClientContext.create());
                    signature.scheme.isResponseReady(
                            new HttpHost("site"),
                            (scope, context) -> new UsernamePasswordCredentials(user, password.toCharArray()),
                            HttpClientContext.create());
                    return Optional.of(signature);
                }
            }
            return Optional.empty();
        } catch (ParseException | MalformedChallengeException | AuthenticationException e) {
            return Optional.empty();
        }
    }

    synchronized HttpCall sign(HttpCall request) {
        BasicHttpRequest message = new BasicHttpRequest("GET", request.uri());
        try {
            return request.header(
                    "Authorization",
                    scheme.generateAuthResponse(
                            new HttpHost(message.getScheme(), message.getAuthority()),
                            message,
                            HttpClientContext.create()));
        } catch (AuthenticationException e) {
            throw ProblemCode.UNSUPPORTED
                    .exception("The site wants a kind of Digest sign-in that Satchel lacks. Use a browser.")
                    .causedBy(e);
        }
    }
}
