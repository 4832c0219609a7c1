package dev.satchel.client.gather.commit;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.satchel.storage.settings.Setting;
import java.util.List;

/** An administrator's rules for commits. Where the preset file has one, the user's own file cannot change it. */
public final class CommitSettings {
    public static final Setting<Boolean> REQUIRE_MESSAGE = Setting.flag("commit.require-message", false);

    static final Setting<LabelRule> REQUIRE_LABELS =
            new Setting<>("commit.require-labels", "false", CommitSettings::labelRule);

    public static final List<Setting<?>> ALL = List.of(REQUIRE_MESSAGE, REQUIRE_LABELS);

    /** If it is {@code on}, each file must have all of {@code keys}, or any label at all if there are none. */
    record LabelRule(boolean on, List<String> keys) {}

    private CommitSettings() {}

    private static LabelRule labelRule(String value) {
        try {
            return new LabelRule(!value.isEmpty() && REQUIRE_MESSAGE.parser().apply(value), List.of());
        } catch (IllegalArgumentException notAFlag) {
            List<String> keys =
                    Splitter.on(',').trimResults().omitEmptyStrings().splitToList(value);
            if (keys.isEmpty() || CharMatcher.anyOf("=;\"").matchesAnyOf(value)) {
                throw new IllegalArgumentException(
                        "true, false, or the keys of labels separated by commas, such as job, site", notAFlag);
            }
            return new LabelRule(true, keys);
        }
    }
}
