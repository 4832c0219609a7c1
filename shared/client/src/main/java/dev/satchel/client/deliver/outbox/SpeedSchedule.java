package dev.satchel.client.deliver.outbox;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Set;

/** Speed limits for parts of the day or the week. Where rules overlap, the lowest holds. */
public record SpeedSchedule(List<Rule> rules) {
    static final int MINUTES_A_DAY = 24 * 60;

    /**
     * One limit and its times, in minutes from midnight. If {@code end} is before {@code start}, it is on the next day.
     *
     * @param days those on which it starts
     */
    public record Rule(long bytesPerSecond, int start, int end, Set<DayOfWeek> days) {
        boolean holdsAt(LocalDateTime time) {
            int minute = time.getHour() * 60 + time.getMinute();
            DayOfWeek day = time.getDayOfWeek();
            return minute >= start
                    ? days.contains(day) && (minute < end || end < start)
                    : days.contains(day.minus(1)) && minute < end && end < start;
        }
    }

    /** @throws IllegalArgumentException with what a right value looks like */
    static SpeedSchedule parse(String text) {
        return new SpeedSchedule(text.isBlank() ? List.of() : SpeedRuleParser.parse(text));
    }

    /**
     * The limit at a local time, in bytes a second; 0 for none.
     *
     * @param standing the limit that holds at all times; 0 for none
     */
    public long limitAt(LocalDateTime time, long standing) {
        long limit = standing;
        for (Rule rule : rules) {
            if (rule.holdsAt(time) && (limit == 0 || rule.bytesPerSecond < limit)) {
                limit = rule.bytesPerSecond;
            }
        }
        return limit;
    }
}
