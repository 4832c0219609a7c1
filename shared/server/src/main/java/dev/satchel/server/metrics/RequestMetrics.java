package dev.satchel.server.metrics;

import dev.satchel.server.http.Route;
import dev.satchel.server.http.TrafficListener;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Counts requests. Every Prometheus label comes from the table of routes, so no caller can add time series. */
public final class RequestMetrics implements TrafficListener {
    private static final double[] BUCKET_SECONDS = {0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600, Double.POSITIVE_INFINITY};
    private static final double NANOS_A_SECOND = 1e9;

    private final Map<Outcome, LongAdder> requests = new ConcurrentHashMap<>();
    private final Map<String, Timing> timings = new ConcurrentHashMap<>();
    private final LongAdder active = new LongAdder();
    private final LongAdder received = new LongAdder();
    private final LongAdder sent = new LongAdder();

    private record Outcome(String method, String route, int status) {}

    @Override
    public void began() {
        active.increment();
    }

    @Override
    public void ended(@Nullable Route route, int status, Duration took, long bytesIn, long bytesOut) {
        Outcome outcome = route == null
                ? new Outcome("other", "other", status)
                : new Outcome(route.method(), route.template(), status);
        requests.computeIfAbsent(outcome, key -> new LongAdder()).increment();
        timings.computeIfAbsent(outcome.route(), key -> new Timing()).add(took.toNanos() / NANOS_A_SECOND);
        received.add(Math.max(0, bytesIn));
        sent.add(Math.max(0, bytesOut));
        active.decrement();
    }

    void writeTo(PrometheusText out) {
        out.family(
                "satchel_http_requests_total",
                "counter",
                "Requests that have ended. The status 0 is a reply that was broken off.");
        requests.forEach((key, count) -> out.sample(
                "",
                "method=\"" + key.method() + "\",route=\"" + key.route() + "\",status=\"" + key.status() + "\"",
                count.sum()));
        out.family(
                "satchel_http_request_duration_seconds",
                "histogram",
                "Time from a request's headers to the end of its reply.");
        timings.forEach((route, timing) -> timing.writeTo(out, "route=\"" + route + "\""));
        out.gauge("satchel_http_requests_active", "Requests that are being served.", active.sum());
        out.single(
                "satchel_http_received_bytes_total",
                "counter",
                "Bytes in the bodies of ended requests.",
                received.sum());
        out.single("satchel_http_sent_bytes_total", "counter", "Bytes in the bodies of ended replies.", sent.sum());
    }

    private static final class Timing {
        private final long[] within = new long[BUCKET_SECONDS.length];
        private double sum;

        synchronized void add(double seconds) {
            sum += seconds;
            for (int i = 0; i < within.length; i++) {
                within[i] += seconds <= BUCKET_SECONDS[i] ? 1 : 0;
            }
        }

        synchronized void writeTo(PrometheusText out, String labels) {
            int last = within.length - 1;
            for (int i = 0; i <= last; i++) {
                out.sample(
                        "_bucket",
                        labels + ",le=\"" + (i == last ? "+Inf" : Double.toString(BUCKET_SECONDS[i])) + "\"",
                        within[i]);
            }
            out.sample("_sum", labels, sum);
            out.sample("_count", labels, within[last]);
        }
    }
}
