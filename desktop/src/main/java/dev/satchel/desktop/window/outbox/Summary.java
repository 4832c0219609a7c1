package dev.satchel.desktop.window.outbox;

import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.desktop.window.ui.Tone;
import java.util.List;

/** The whole outbox in a few words. {@code count} is how many transfers are unfinished. */
public record Summary(Tone tone, String text, int count) {
    static final Summary NONE = new Summary(Tone.NEUTRAL, "", 0);

    /** Speaks of the transfers that most need the user's eye. */
    static Summary of(List<Transfer> transfers) {
        int unfinished = (int) transfers.stream()
                .filter(each -> !each.info().state().isFinished())
                .count();
        for (Transfer.Standing standing : List.of(
                Transfer.Standing.BLOCKED,
                Transfer.Standing.MOVING,
                Transfer.Standing.WAITING,
                Transfer.Standing.QUEUED,
                Transfer.Standing.PAUSED)) {
            List<Transfer> such = transfers.stream()
                    .filter(each -> each.standing() == standing)
                    .toList();
            if (!such.isEmpty()) {
                Transfer first = such.get(0);
                return new Summary(
                        standing.tone,
                        Texts.of("summary", standing, such.size(), first.phase(), Math.max(0, first.fraction())),
                        unfinished);
            }
        }
        return transfers.stream().noneMatch(each -> each.standing() == Transfer.Standing.DONE)
                ? NONE
                : new Summary(Tone.GOOD, Texts.get("summary.done"), 0);
    }
}
