package dev.satchel.client.platform.http;

import dev.satchel.client.platform.RetryLaterException;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.apache.hc.client5.http.utils.DateUtils;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;

/** A reply whose head has arrived. Closing it gives up whatever of its body has not been read. */
public final class HttpReply implements AutoCloseable {
    private final WatchedExchange exchange;
    private final ClassicHttpResponse response;
    private final ReplyStream body;

    HttpReply(WatchedExchange exchange, ClassicHttpResponse response) throws IOException {
        this.exchange = exchange;
        this.response = response;
        this.body = new ReplyStream(exchange, response.getEntity());
    }

    public int status() {
        return response.getCode();
    }

    public boolean isSuccess() {
        return status() / 100 == 2;
    }

    /** The first header of this name, with a character for each byte. */
    public Optional<String> header(String name) {
        return Optional.ofNullable(response.getFirstHeader(name)).map(Header::getValue);
    }

    /** Every header of this name. */
    public List<String> headers(String name) {
        return Arrays.stream(response.getHeaders(name)).map(Header::getValue).toList();
    }

    public void forEachHeader(BiConsumer<String, String> each) {
        response.headerIterator().forEachRemaining(header -> each.accept(header.getName(), header.getValue()));
    }

    /** The {@code Content-Type} in lower case and without parameters; empty text if there is none. */
    public String mediaType() {
        return header("Content-Type").orElse("").replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
    }

    /** The body's length, or {@link RequestBody#UNKNOWN_LENGTH}. */
    public long length() {
        return body.length();
    }

    /** The bytes as they were sent. A cut, silent or cancelled link makes it throw a {@link SatchelException}. */
    public InputStream body() {
        return body;
    }

    /** How much of the body has been read. */
    public long bytesRead() {
        return body.position();
    }

    private Optional<Duration> retryAfter() {
        return header("Retry-After").map(String::strip).flatMap(value -> {
            if (value.matches("\\d{1,9}")) {
                return Optional.of(Duration.ofSeconds(Long.parseLong(value)));
            }
            return Optional.ofNullable(DateUtils.parseStandardDate(value))
                    .map(time -> Duration.between(Instant.now(), time))
                    .filter(wait -> !wait.isNegative());
        });
    }

    /** What this reply's status means, for a caller that did not expect it. */
    public SatchelException failure() {
        return withRetryAfter(HttpProblems.ofStatus(exchange.host(), status()));
    }

    /** The same failure, as a {@link RetryLaterException} if this reply says when to come back. */
    public SatchelException withRetryAfter(SatchelException failure) {
        return retryAfter()
                .filter(wait -> failure.code() == ProblemCode.UNAVAILABLE)
                .<SatchelException>map(wait -> new RetryLaterException(failure.problem(), wait))
                .orElse(failure);
    }

    /** For a reply that the expected service cannot have given, such as a hotel's sign-in page. */
    public SatchelException impostor() {
        return HttpProblems.impostor(exchange.host());
    }

    @Override
    public void close() {
        body.close();
    }
}
