package dev.satchel.testkit.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.upkeep.UpkeepListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keeps the faults that it hears of, and can do something in the middle of the work. */
final class Notes implements UpkeepListener {
    final List<String> faults = new ArrayList<>();

    private final Map<String, Runnable> interruptions = new HashMap<>();

    /** Runs the action the first time that progress is counted in these words. */
    static Notes at(String counted, Runnable action) {
        Notes notes = new Notes();
        notes.interruptions.put(counted, action);
        return notes;
    }

    void assertInterrupted() {
        assertThat(interruptions).isEmpty();
    }

    @Override
    public void progress(String counted, long count) {
        Optional.ofNullable(interruptions.remove(counted)).ifPresent(Runnable::run);
    }

    @Override
    public void fault(String sentence) {
        faults.add(sentence);
    }
}
