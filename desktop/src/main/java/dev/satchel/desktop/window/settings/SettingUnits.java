package dev.satchel.desktop.window.settings;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import dev.satchel.client.config.ClientSettings;
import java.math.BigDecimal;

/** Turns the settings file's amounts into the plain numbers that the form shows, and back. */
final class SettingUnits {
    private static final int MEGA = 6;

    private SettingUnits() {}

    /** Empty for no limit. */
    static String megabytes(String stored) {
        long bytes = ClientSettings.BANDWIDTH.parser().apply(stored);
        return bytes == 0
                ? ""
                : BigDecimal.valueOf(bytes, MEGA).stripTrailingZeros().toPlainString();
    }

    /** Takes a point or a comma, but not {@code 1,000}, which is a thousand to some and one to others. */
    static String bytes(String megabytes) {
        if (!megabytes.matches("(\\d{1,6}|\\d{0,6}\\.\\d{1,6}|\\d{0,6},\\d{1,2})?")) {
            throw new IllegalArgumentException();
        }
        return megabytes.isEmpty()
                ? "0"
                : new BigDecimal(megabytes.replace(',', '.'))
                        .movePointRight(MEGA)
                        .toBigInteger()
                        .toString();
    }

    static String days(String stored) {
        return Long.toString(ClientSettings.KEEP_HISTORY.parser().apply(stored).toDays());
    }

    static String lines(String commaParted) {
        return String.join(
                "\n", Splitter.on(',').trimResults().omitEmptyStrings().split(commaParted));
    }

    static String commas(String lines) {
        if (lines.contains(",")) {
            throw new IllegalArgumentException();
        }
        return lines.lines().map(String::strip).filter(line -> !line.isEmpty()).collect(joining(", "));
    }
}
