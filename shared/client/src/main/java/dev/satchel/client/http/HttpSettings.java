package dev.satchel.client.http;

import dev.satchel.storage.settings.Setting;
import java.time.Duration;
import java.util.List;

/** The settings of the link to a remote. */
public final class HttpSettings {
    /** How long a host that has not been heard from lately has to answer. */
    public static final Setting<Duration> ANSWER_TIMEOUT = Setting.duration("http.answer-timeout", "10s");

    /** How long a host that was answering may neither send nor take a byte. */
    public static final Setting<Duration> SILENCE_TIMEOUT = Setting.duration("http.silence-timeout", "30s");

    /** The most requests that carry content at once, for one transfer. */
    public static final Setting<Integer> STREAMS = Setting.number("http.streams", 4, 1, 16);

    public static final List<Setting<?>> ALL = List.of(ANSWER_TIMEOUT, SILENCE_TIMEOUT, STREAMS);

    private HttpSettings() {}
}
