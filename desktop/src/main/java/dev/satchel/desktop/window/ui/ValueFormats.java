package dev.satchel.desktop.window.ui;

import dev.satchel.desktop.text.PlainText;
import dev.satchel.protocol.RemotePath;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.FormatStyle;
import java.util.List;
import java.util.stream.Collectors;

/** Sizes, times and names as people read them. */
public final class ValueFormats {
    private static final List<String> UNITS = List.of("size.kb", "size.mb", "size.gb", "size.tb");
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofLocalizedDate(FormatStyle.MEDIUM);
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofLocalizedTime(FormatStyle.SHORT);

    private ValueFormats() {}

    /** In decimal units, as file managers and network providers count. */
    public static String size(long bytes) {
        if (bytes < 1000) {
            return Texts.get("size.bytes", bytes);
        }
        double amount = bytes / 1000.0;
        int unit = 0;
        while (amount >= 999.5 && unit < UNITS.size() - 1) {
            amount /= 1000;
            unit++;
        }
        return Texts.get(UNITS.get(unit), amount < 100 ? Math.round(amount * 10) / 10.0 : Math.rint(amount));
    }

    public static String speed(long bytesPerSecond) {
        return Texts.get("size.per-second", size(bytesPerSecond));
    }

    public static String time(Instant instant) {
        ZonedDateTime local = instant.atZone(ZoneId.systemDefault());
        return Texts.get("time.moment", DATE.format(local), TIME.format(local));
    }

    /** Roughly, in the largest unit that fits. */
    public static String duration(Duration time) {
        if (time.toSeconds() < 60) {
            return Texts.get("time.seconds", Math.max(1, time.toSeconds()));
        }
        if (time.toMinutes() < 90) {
            return Texts.get("time.minutes", time.plusSeconds(30).toMinutes());
        }
        return time.toHours() < 48
                ? Texts.get("time.hours", time.plusMinutes(30).toHours())
                : Texts.get("time.days", time.toDays());
    }

    public static String ago(Instant instant) {
        Duration age = Duration.between(instant, Instant.now());
        return age.toSeconds() < 60 ? Texts.get("time.now") : Texts.get("time.ago", duration(age));
    }

    /** A path's last name, on one line. */
    public static String name(RemotePath path) {
        return path.isRoot() ? Texts.get("files.root") : PlainText.of(path.name());
    }

    /** A whole path, on one line. */
    public static String path(RemotePath path) {
        return path.isRoot() ? Texts.get("files.root") : PlainText.of(path.toString());
    }

    /** The first {@code most} of some sentences, each on a line of its own, and how many are left. */
    public static String sentences(List<String> all, int most) {
        String shown = all.stream().limit(most).map(PlainText::of).collect(Collectors.joining("\n"));
        return all.size() > most ? Texts.get("sentences.more", shown, all.size() - most) : shown;
    }

    /** The first line of a message, or {@code otherwise} if it has none. */
    public static String headline(String message, String otherwise) {
        return message.strip().lines().findFirst().map(PlainText::of).orElse(otherwise);
    }
}
