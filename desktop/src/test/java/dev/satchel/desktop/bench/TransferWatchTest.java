package dev.satchel.desktop.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TransferWatchTest {
    private final StringBuilder printed = new StringBuilder();
    private int connections;
    private final TransferWatch watch = new TransferWatch(printed::toString, () -> connections);

    @Test
    void aRepeatedLineDoesNotEndAGap() {
        int time = 0;
        for (String line : List.of("1%", "2%", "2%", "2%", "3%")) {
            printed.append(line).append('\n');
            time += 5;
            watch.look(time);
        }

        assertThat(watch.longestGap(26)).isEqualTo(15);
    }

    @Test
    void aSilentCommandHasOneGapFromItsStartToItsEnd() {
        watch.look(10);

        assertThat(watch.longestGap(30)).isEqualTo(30);
    }

    @Test
    void onlyTheLastThirdCountsForTheConnections() {
        int time = 0;
        for (int count : List.of(32, 32, 32, 32, 32, 32, 9, 3, 2)) {
            connections = count;
            watch.look(time++);
        }

        assertThat(watch.settledConnections(9)).isEqualTo(3);
    }
}
