package dev.satchel.client.platform.http;

import java.util.function.Supplier;
import org.apache.hc.core5.http.HttpConnection;
import org.apache.hc.core5.http.HttpRequest;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.impl.Http1StreamListener;

/**
 * Unmasks a success that comes in place of {@code 100 Continue}. Whoever gives it has not seen the body, yet HttpClient
 * would send that all the same and report the success.
 */
record EarlyAnswers(Supplier<WatchedExchange> current) implements Http1StreamListener {
    @Override
    public void onRequestHead(HttpConnection connection, HttpRequest request) {}

    @Override
    public void onResponseHead(HttpConnection connection, HttpResponse response) {
        WatchedExchange exchange = current.get();
        if (response.getCode() / 100 == 2 && exchange.isAwaitingLeaveToSend()) {
            throw HttpProblems.impostor(exchange.host());
        }
    }

    @Override
    public void onExchangeComplete(HttpConnection connection, boolean keepAlive) {}
}
