package dev.satchel.storage.settings;

import java.util.Map;

/** The values of {@link Setting}s. Safe from any thread, and reading does no I/O. */
public interface Settings {
    /** Every setting at its fallback. */
    Settings DEFAULTS = of(Map.of());

    <T> T get(Setting<T> setting);

    /** As {@link #get}, but an administrator's preset goes before the user's own value. */
    default <T> T enforced(Setting<T> setting) {
        return get(setting);
    }

    /** Settings given in code, as they would be typed. */
    static Settings of(Map<String, String> values) {
        return new Settings() {
            @Override
            public <T> T get(Setting<T> setting) {
                return setting.parser().apply(values.getOrDefault(setting.key(), setting.fallback()));
            }
        };
    }
}
