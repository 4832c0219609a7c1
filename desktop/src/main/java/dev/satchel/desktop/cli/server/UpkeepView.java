package dev.satchel.desktop.cli.server;

import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.protocol.upkeep.UpkeepListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Shows faults as they are found and progress now and then, and stops the work when the command is stopped. */
final class UpkeepView implements UpkeepListener {
    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final int MOST_IN_JSON = 1000;

    private final CommandContext context;
    private final List<String> faults = new ArrayList<>();
    private long shown = System.nanoTime();

    UpkeepView(CommandContext context) {
        this.context = context;
    }

    @Override
    public void progress(String counted, long count) {
        context.cancellation().check();
        if (System.nanoTime() - shown > PAUSE_NANOS) {
            shown = System.nanoTime();
            context.output().note(String.format(Locale.ROOT, "So far, %s: %,d", counted, count));
        }
    }

    @Override
    public void fault(String sentence) {
        context.output().note(sentence);
        if (faults.size() < MOST_IN_JSON) {
            faults.add(sentence);
        }
    }

    boolean hasFaults() {
        return !faults.isEmpty();
    }

    /** Ends the result, which is a failure if there was any fault. */
    ExitCode finish() {
        context.output().result("faults", faults);
        return faults.isEmpty() ? ExitCode.DONE : ExitCode.FAILED;
    }
}
