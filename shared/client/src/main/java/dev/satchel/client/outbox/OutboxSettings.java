package dev.satchel.client.outbox;

import dev.satchel.storage.settings.Setting;
import java.time.Duration;
import java.util.List;

/** The outbox's keys in the settings file. */
public final class OutboxSettings {
    /** Bytes a second, for all transfers together; 0 for no limit. */
    public static final Setting<Long> BANDWIDTH = Setting.bytes("outbox.bandwidth", "0");

    public static final Setting<Duration> LONGEST_WAIT = Setting.duration("outbox.longest-wait", "15s");
    public static final Setting<Boolean> PRIVATE_COPY = Setting.flag("outbox.private-copy", true);
    public static final Setting<Duration> KEEP_HISTORY = Setting.duration("journal.keep", "90d");

    public static final List<Setting<?>> ALL = List.of(BANDWIDTH, LONGEST_WAIT, PRIVATE_COPY, KEEP_HISTORY);

    private OutboxSettings() {}
}
