package dev.satchel.client.platform.http;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.apache.hc.client5.http.ConnectTimeoutException;

/** Puts the failures of HTTP into sentences that say what to do. */
final class HttpProblems {
    private HttpProblems() {}

    static SatchelException silent(String host) {
        return ProblemCode.UNREACHABLE.exception("%s does not answer. Check your connection and the address.", host);
    }

    static SatchelException impostor(String host) {
        return ProblemCode.UNREACHABLE.exception(
                "Something else answered in place of %s. Check the address, and whether this network wants you to sign"
                        + " in with a browser.",
                host);
    }

    static SatchelException ofLink(String host, Exception failure) {
        for (Throwable link = failure; link != null; link = link.getCause()) {
            if (link instanceof TlsTrust.Refusal refusal) {
                return refused(host, refusal);
            }
            if (link instanceof CertificateException || link instanceof SSLPeerUnverifiedException) {
                return ProblemCode.UNTRUSTED.exception(
                        "The certificate of %s is for another name. Check the address.", host);
            }
        }
        if (failure instanceof UnknownHostException) {
            return ProblemCode.UNREACHABLE.exception(
                    "The name of %s cannot be found. Check your connection and the address.", host);
        }
        if (failure instanceof ConnectException || failure instanceof NoRouteToHostException) {
            return ProblemCode.UNREACHABLE.exception(
                    "%s cannot be reached. Check your connection and the address, and that the server runs.", host);
        }
        if (failure instanceof SSLException
                && String.valueOf(failure.getMessage()).contains("unrecognized SSL")) {
            return ProblemCode.UNREACHABLE.exception("%s does not speak HTTPS. Check the address.", host);
        }
        return ProblemCode.UNREACHABLE.exception("The connection to %s broke. Check your connection.", host);
    }

    static SatchelException ofStatus(String host, int status) {
        return switch (status) {
            case 401 ->
                ProblemCode.UNAUTHORIZED.exception("%s wants you to sign in. Check your token or password.", host);
            case 403 -> ProblemCode.FORBIDDEN.exception("%s does not allow you this. Ask its administrator.", host);
            case 404, 410 -> ProblemCode.NOT_FOUND.exception("%s has nothing at this address. Check it.", host);
            case 405, 501 ->
                ProblemCode.UNSUPPORTED.exception("%s does not take this kind of request. Check the address.", host);
            case 407 ->
                ProblemCode.UNREACHABLE.exception(
                        "The proxy on the way to %s wants you to sign in. Check its settings.", host);
            case 413 ->
                ProblemCode.LIMIT_EXCEEDED.exception(
                        "%s refuses a request of this size. Ask its administrator to raise the limit.", host);
            case 507 ->
                ProblemCode.REMOTE_FULL.exception("The disk of %s is full. Ask its administrator for room.", host);
            case 511 -> impostor(host);
            case 408, 423, 429 -> unavailable(host, status);
            default ->
                switch (status / 100) {
                    case 5 -> unavailable(host, status);
                    case 4 ->
                        ProblemCode.INVALID_REQUEST.exception(
                                "%s refused the request (HTTP %d). Check the address.", host, status);
                    default -> impostor(host);
                };
        };
    }

    static boolean neverConnected(Exception failure) {
        return failure instanceof ConnectException
                || failure instanceof ConnectTimeoutException
                || failure instanceof NoRouteToHostException
                || failure instanceof UnknownHostException;
    }

    static SatchelException noProxy(URI proxy) {
        return ProblemCode.UNREACHABLE.exception(
                "The proxy %s cannot be reached. Check your connection, and http.proxy in the settings.", proxy);
    }

    static SatchelException plainSecret(String host) {
        return ProblemCode.UNTRUSTED.exception(
                "Over plain HTTP, anyone on the way to %s could read your token or password, so it was not sent. Use HTTPS,"
                        + " or accept that with --allow-http or '%s = true' in the settings.",
                host, HttpSettings.ALLOW_PLAIN.named(host).key());
    }

    private static SatchelException refused(String host, TlsTrust.Refusal refusal) {
        String key = HttpSettings.PIN
                .named(HttpSettings.hostOf(URI.create("//" + host)))
                .key();
        return ProblemCode.UNTRUSTED.exception(
                refusal.pinned
                        ? "The certificate of %s is not the pinned one. Only if its administrator confirms the new one,"
                                + " set '%s = %s'."
                        : "The certificate of %s has expired, or comes from an authority that is not trusted. Check this"
                                + " computer's clock, set http.ca-file, or, if its administrator confirms it, set '%s = %s'.",
                host,
                key,
                refusal.fingerprint);
    }

    private static SatchelException unavailable(String host, int status) {
        return ProblemCode.UNAVAILABLE.exception("%s cannot serve now (HTTP %d). Try again later.", host, status);
    }
}
