package dev.satchel.client.config;

import dev.satchel.client.TransactionInfo;
import dev.satchel.client.deliver.outbox.MeteredPause;
import dev.satchel.client.deliver.outbox.OutboxSettings;
import dev.satchel.storage.settings.Setting;
import dev.satchel.storage.settings.Settings;
import java.time.LocalDateTime;

/** What the window needs to know of the limits on delivery: the schedule, and the pause on a metered connection. */
public final class DeliveryLimits {
    public static final Setting<?> SCHEDULE = OutboxSettings.SCHEDULE;
    public static final Setting<Boolean> PAUSE_WHEN_METERED = OutboxSettings.PAUSE_WHEN_METERED;

    private DeliveryLimits() {}

    /** The limit on all transfers together at a local time, in bytes a second; 0 for none. */
    public static long speedAt(LocalDateTime time, Settings settings) {
        return settings.get(OutboxSettings.SCHEDULE).limitAt(time, settings.get(OutboxSettings.BANDWIDTH));
    }

    /** Whether background delivery leaves it waiting because the connection is metered. */
    public static boolean waitsOnMeteredConnection(TransactionInfo transaction) {
        return MeteredPause.REASON.equals(transaction.problem());
    }
}
