package dev.satchel.server.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Prometheus's text format. It is written here because a client library would load with every embedded server. */
final class PrometheusText {
    static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final StringBuilder text = new StringBuilder();
    private String family = "";

    void family(String name, String type, String help) {
        family = name;
        text.append("# HELP ").append(name).append(' ').append(help).append('\n');
        text.append("# TYPE ").append(name).append(' ').append(type).append('\n');
    }

    /** A sample of the last family. */
    void sample(String suffix, String labels, Number value) {
        text.append(family).append(suffix).append(labels.isEmpty() ? "" : "{" + labels + "}");
        text.append(' ').append(value).append('\n');
    }

    void gauge(String name, String help, long value) {
        single(name, "gauge", help, value);
    }

    void single(String name, String type, String help, long value) {
        family(name, type, help);
        sample("", "", value);
    }

    byte[] toBytes() {
        return text.toString().getBytes(UTF_8);
    }
}
