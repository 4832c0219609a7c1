package dev.satchel.desktop.cli.output;

import dev.satchel.client.Progress;
import dev.satchel.desktop.text.AmountText;
import java.util.ArrayList;
import java.util.List;

/** Puts a {@link Progress} into words and bars. */
public final class ProgressText {
    private static final int FILES_SHOWN = 4;
    private static final int WIDEST_BAR = 30;
    private static final int NARROWEST_BAR = 6;
    private static final int FIGURES_WIDTH = 68;

    private ProgressText() {}

    public static String line(Progress progress) {
        String share = progress.bytes() < 0 ? "" : percent(progress.bytesDone(), progress.bytes()) + "%, ";
        return share + figures(progress);
    }

    /** A bar for the batch, then one for each of the first files in flight. */
    public static List<String> bars(Progress progress, int columns) {
        int width = Math.max(NARROWEST_BAR, Math.min(WIDEST_BAR, columns - FIGURES_WIDTH));
        List<String> lines = new ArrayList<>();
        lines.add(bar(progress.bytesDone(), progress.bytes(), width) + figures(progress));
        progress.inFlight().stream()
                .limit(FILES_SHOWN)
                .forEach(file -> lines.add(
                        bar(file.bytesDone(), file.bytes(), width) + file.path().name()));
        return lines;
    }

    private static String figures(Progress progress) {
        String done = AmountText.bytes(progress.bytesDone())
                + (progress.bytes() < 0 ? "" : " of " + AmountText.bytes(progress.bytes()));
        return switch (progress.phase()) {
            case PREPARING -> "preparing";
            case COMMITTING -> "committing";
            case COPYING -> "making a private copy, " + done;
            case TRANSFERRING ->
                done
                        + (progress.files() > 1 ? ", " + progress.filesDone() + "/" + progress.files() + " files" : "")
                        + ", " + AmountText.bytes(progress.bytesPerSecond()) + "/s"
                        + progress.timeLeft()
                                .map(left -> ", " + AmountText.duration(left) + " left")
                                .orElse("");
        };
    }

    private static String bar(long done, long total, int width) {
        int percent = percent(done, total);
        int filled = percent * width / 100;
        return "[" + "#".repeat(filled) + "-".repeat(width - filled)
                + (total < 0 ? "]      " : "] %3d%% ".formatted(percent));
    }

    private static int percent(long done, long total) {
        return total <= 0 ? 0 : (int) Math.min(100, 100.0 * done / total);
    }
}
