package dev.satchel.storage.settings;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One key of a settings file.
 *
 * @param fallback the value, as it would be typed, when the file does not give one
 * @param parser throws {@link IllegalArgumentException} with what a right value looks like
 */
public record Setting<T>(String key, String fallback, Function<String, T> parser) {
    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,15})\\h*([a-z]*)");
    private static final Map<String, Long> BYTES =
            Map.of("", 1L, "b", 1L, "kib", 1L << 10, "mib", 1L << 20, "gib", 1L << 30, "tib", 1L << 40);
    private static final Map<String, Long> MILLISECONDS =
            Map.of("ms", 1L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);

    public static Setting<String> text(String key, String fallback) {
        return new Setting<>(key, fallback, value -> value);
    }

    public static Setting<Boolean> flag(String key, boolean fallback) {
        return new Setting<>(key, Boolean.toString(fallback), value -> switch (value.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException("true or false");
        });
    }

    public static Setting<Integer> number(String key, int fallback, int least, int most) {
        String wanted = "a whole number from " + least + " to " + most;
        return new Setting<>(key, Integer.toString(fallback), value -> {
            long number = quantity(value, Map.of("", 1L), wanted);
            if (number < least || number > most) {
                throw new IllegalArgumentException(wanted);
            }
            return (int) number;
        });
    }

    public static Setting<Long> bytes(String key, String fallback) {
        return new Setting<>(key, fallback, value -> quantity(value, BYTES, "a size such as 512 KiB, 8 MiB or 2 GiB"));
    }

    public static Setting<Duration> duration(String key, String fallback) {
        return new Setting<>(
                key,
                fallback,
                value -> Duration.ofMillis(quantity(value, MILLISECONDS, "a time such as 500ms, 30s, 5m, 12h or 7d")));
    }

    /** The member {@code name} of a family, which is a setting with a star in its key, as {@code remote.*.url}. */
    public Setting<T> named(String name) {
        return new Setting<>(key.replace("*", name), fallback, parser);
    }

    /** The name that stands for this family's star in {@code memberKey}, if that is a key of the family. */
    Optional<String> nameIn(String memberKey) {
        int start = key.indexOf('*');
        int end = memberKey.length() - (key.length() - start - 1);
        if (start < 0 || end <= start) {
            return Optional.empty();
        }
        return Optional.of(memberKey.substring(start, end))
                .filter(name -> named(name).key.equals(memberKey));
    }

    private static long quantity(String value, Map<String, Long> units, String wanted) {
        Matcher matcher = QUANTITY.matcher(value.toLowerCase(Locale.ROOT));
        Long unit = matcher.matches() ? units.get(matcher.group(2)) : null;
        if (unit == null || Long.parseLong(matcher.group(1)) > Long.MAX_VALUE / unit) {
            throw new IllegalArgumentException(wanted);
        }
        return Long.parseLong(matcher.group(1)) * unit;
    }
}
