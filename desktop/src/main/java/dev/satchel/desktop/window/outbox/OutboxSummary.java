package dev.satchel.desktop.window.outbox;

import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Texts;
import java.util.List;

/** The whole outbox in a few words. {@code count} is how many transfers are unfinished. */
public record OutboxSummary(ColorTone tone, String text, int count) {
    static final OutboxSummary NONE = new OutboxSummary(ColorTone.NEUTRAL, "", 0);

    /** Speaks of the transfers that most need the user's eye. */
    static OutboxSummary of(List<TransferStatus> transfers) {
        int unfinished = (int) transfers.stream()
                .filter(each -> !each.info().state().isFinished())
                .count();
        for (TransferStatus.Standing standing : List.of(
                TransferStatus.Standing.BLOCKED,
                TransferStatus.Standing.MOVING,
                TransferStatus.Standing.WAITING,
                TransferStatus.Standing.QUEUED,
                TransferStatus.Standing.PAUSED)) {
            List<TransferStatus> such = transfers.stream()
                    .filter(each -> each.standing() == standing)
                    .toList();
            if (!such.isEmpty()) {
                TransferStatus first = such.get(0);
                return new OutboxSummary(
                        standing.tone,
                        Texts.of("summary", standing, such.size(), first.phase(), Math.max(0, first.fraction())),
                        unfinished);
            }
        }
        return transfers.stream().noneMatch(each -> each.standing() == TransferStatus.Standing.DONE)
                ? NONE
                : new OutboxSummary(ColorTone.GOOD, Texts.get("summary.done"), 0);
    }
}
