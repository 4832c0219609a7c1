package dev.satchel.desktop.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.testkit.FileTree;
import java.nio.file.Path;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private final Readings readings = new Readings();

    @Test
    void aTargetIsJudgedOnTheRatioOfMedians() {
        DoubleStream.of(9, 2, 3).forEach(seconds -> readings.add("satchel", seconds, Readings.Unit.SECONDS));
        DoubleStream.of(4, 4, 1).forEach(seconds -> readings.add("rsync", seconds, Readings.Unit.SECONDS));
        Report report = new Report(System.out, true);

        assertThat(report.verdict(Target.atMost("satchel", 1, "rsync"), readings))
                .isEqualTo("satchel 0.75x rsync (at most 1.00x): met");
        assertThat(report.verdict(Target.atMost("satchel", 0.6, "rsync"), readings))
                .endsWith("**missed**");
        assertThat(report.verdict(Target.atMost("satchel", 1, "rclone"), readings))
                .isEqualTo("satchel was not compared");
        assertThat(new Report(System.out, false).verdict(Target.atMost("satchel", 1, "rsync"), readings))
                .doesNotContain("met");
    }

    @Test
    void oneBadRunMissesATargetThatHoldsForEveryRun() {
        DoubleStream.of(0, 2, 0).forEach(count -> readings.add("failures", count, Readings.Unit.COUNT));

        assertThat(new Report(System.out, true).verdict(Target.neverOver("failures", 0), readings))
                .isEqualTo("failures 2 (at most 0): **missed**");
    }

    @Test
    void aCopyThatDiffersInOneByteFailsTheRow(@TempDir Path temp) {
        Path source = FileTree.at(temp.resolve("source")).file("a/b", "same").root();

        assertThatThrownBy(() -> Content.requireSame(
                        source,
                        FileTree.at(temp.resolve("copy")).file("a/b", "sane").root()))
                .hasMessageContaining("differs");
    }
}
