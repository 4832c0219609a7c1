package dev.satchel.desktop.window.outbox;

import dev.satchel.desktop.window.outbox.TransferStatus.Category;
import dev.satchel.desktop.window.ui.ColorTone;
import dev.satchel.desktop.window.ui.Texts;
import java.util.List;

/** The whole outbox in a few words. {@code count} is how many transfers are unfinished. */
record OutboxSummary(ColorTone tone, String text, int count) {
    static final OutboxSummary NONE = new OutboxSummary(ColorTone.NEUTRAL, "", 0);
    private static final List<Category> MOST_URGENT_FIRST =
            List.of(Category.BLOCKED, Category.MOVING, Category.WAITING, Category.QUEUED, Category.PAUSED);

    /** Describes the transfers that most need the user's attention. */
    static OutboxSummary of(List<TransferStatus> transfers) {
        int unfinished = (int) transfers.stream()
                .filter(each -> !each.info().state().isFinished())
                .count();
        for (Category category : MOST_URGENT_FIRST) {
            List<TransferStatus> matching = transfers.stream()
                    .filter(each -> each.category() == category)
                    .toList();
            if (!matching.isEmpty()) {
                TransferStatus first = matching.get(0);
                return new OutboxSummary(
                        category.tone,
                        Texts.of("summary", category, matching.size(), first.phase(), Math.max(0, first.fraction())),
                        unfinished);
            }
        }
        return transfers.stream().noneMatch(each -> each.category() == Category.DONE)
                ? NONE
                : new OutboxSummary(ColorTone.GOOD, Texts.get("summary.done"), 0);
    }
}
