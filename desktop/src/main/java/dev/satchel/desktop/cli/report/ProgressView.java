package dev.satchel.desktop.cli.report;

import dev.satchel.client.Progress;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ProgressText;
import dev.satchel.desktop.owner.TerminalInfo;
import dev.satchel.desktop.text.PlainText;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Shows work going on, on standard error: as bars on a terminal, and as a line now and then elsewhere. */
public final class ProgressView implements AutoCloseable {
    private static final Duration FRAME = Duration.ofMillis(200);
    private static final Duration LINE = Duration.ofSeconds(3);
    private static final String UP_AND_CLEAR = "\u001b[%dA\r\u001b[J";
    // A line that wrapped would spoil the count of lines to go back up, and only the terminal knows what is too wide.
    private static final String NO_WRAP = "\u001b[?7l";
    private static final String WRAP = "\u001b[?7h";

    private final CommandOutput output;
    private final TerminalInfo terminal;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Queue<String> notes = new ConcurrentLinkedQueue<>();
    private volatile Supplier<List<String>> frame = List::of;
    private List<String> shown = List.of();

    public ProgressView(CommandOutput output) {
        this.output = output;
        this.terminal = output.terminal();
        Thread painter = new Thread(this::paintUntilClosed, "satchel-progress");
        painter.setDaemon(true);
        painter.start();
    }

    /** Returns at once and is safe from any thread, as are the other {@code show} and {@link #note}. */
    public void show(Progress progress) {
        frame = () -> terminal.isInteractive()
                ? ProgressText.bars(progress, terminal.columns())
                : List.of(ProgressText.line(progress));
    }

    public void show(String activity) {
        frame = () -> List.of(activity);
    }

    /** A line that stays, above the bars. */
    public void note(String text) {
        frame = List::of;
        notes.add(text);
    }

    @Override
    public synchronized void close() {
        frame = List::of;
        paint();
        closed.countDown();
    }

    private void paintUntilClosed() {
        try {
            while (!closed.await((terminal.isInteractive() ? FRAME : LINE).toMillis(), TimeUnit.MILLISECONDS)) {
                paint();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void paint() {
        List<String> lines = frame.get();
        if (closed.getCount() == 0 || (lines.equals(shown) && notes.isEmpty())) {
            return;
        }
        StringBuilder text = new StringBuilder();
        boolean redraw = terminal.isInteractive();
        if (redraw && !shown.isEmpty()) {
            text.append(UP_AND_CLEAR.formatted(shown.size()));
        }
        for (String note = notes.poll(); note != null; note = notes.poll()) {
            text.append(PlainText.of(note)).append(System.lineSeparator());
        }
        text.append(redraw ? NO_WRAP : "");
        lines.forEach(line -> text.append(PlainText.of(line)).append(System.lineSeparator()));
        output.draw(text.append(redraw ? WRAP : "").toString());
        shown = lines;
    }
}
