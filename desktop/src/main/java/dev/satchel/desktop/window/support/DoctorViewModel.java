package dev.satchel.desktop.window.support;

import dev.satchel.client.Bundle;
import dev.satchel.client.Finding;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.session.CurrentRemote;
import dev.satchel.desktop.window.session.RemoteSummary;
import dev.satchel.desktop.window.ui.BackgroundTasks;
import dev.satchel.desktop.window.ui.LatestLoader;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.Problem;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** What the doctor finds now, or found when a bundle was made. */
final class DoctorViewModel {
    private record Reading(List<Finding> findings, int strayCopies) {}

    private final Satchel satchel;
    private final RecordsViewModel source;
    private final CurrentRemote remote;
    private final BackgroundTasks background;
    private final LatestLoader checks;
    private final ObjectProperty<List<Finding>> findings = new SimpleObjectProperty<>(List.of());
    private final StringProperty summary = new SimpleStringProperty("");
    private final StringProperty strayCopiesText = new SimpleStringProperty("");
    private final BooleanProperty busy = new SimpleBooleanProperty();

    @Inject
    DoctorViewModel(Satchel satchel, RecordsViewModel source, CurrentRemote remote, BackgroundTasks background) {
        this.satchel = satchel;
        this.source = source;
        this.remote = remote;
        this.background = background;
        this.checks = background.latest();
    }

    ReadOnlyObjectProperty<List<Finding>> findings() {
        return findings;
    }

    ReadOnlyStringProperty summary() {
        return summary;
    }

    /** Tells of private copies that the journal does not know; empty if there are none. */
    ReadOnlyStringProperty strayCopiesText() {
        return strayCopiesText;
    }

    ReadOnlyBooleanProperty busy() {
        return busy;
    }

    void check() {
        checks.cancel();
        strayCopiesText.set("");
        Optional<Bundle.Cover> cover = source.records().get().bundle().map(Bundle::cover);
        if (cover.isPresent()) {
            show(cover.get().findings(), PlainText.of(cover.get().system()));
            return;
        }
        RemoteSummary current = remote.get();
        findings.set(List.of());
        summary.set(Texts.get("doctor.checking"));
        busy.set(true);
        checks.load(
                cancellation -> new Reading(
                        satchel.support().examine(current.address(), cancellation),
                        satchel.support().strayCopies().size()),
                reading -> {
                    strayCopiesText.set(
                            reading.strayCopies() == 0 ? "" : Texts.get("doctor.strays", reading.strayCopies()));
                    show(reading.findings(), Texts.get("doctor.remote", current.name()));
                },
                this::failed);
    }

    void measureSpeed() {
        RemoteSummary current = remote.get();
        List<Finding> others = findings.get().stream()
                .filter(finding -> finding.check() != Finding.Check.SPEED)
                .toList();
        summary.set(Texts.get("doctor.measuring"));
        busy.set(true);
        checks.load(
                cancellation -> satchel.support().measureSpeed(current.address(), cancellation),
                measured -> show(
                        Stream.concat(measured.stream(), others.stream()).toList(),
                        Texts.get("doctor.remote", current.name())),
                this::failed);
    }

    private void failed(Problem problem) {
        busy.set(false);
        summary.set("");
        background.report(problem);
    }

    private void show(List<Finding> found, String about) {
        long faults = found.stream()
                .map(Finding::verdict)
                .filter(verdict -> verdict == Finding.Verdict.FAILED || verdict == Finding.Verdict.WARNING)
                .count();
        busy.set(false);
        findings.set(found);
        summary.set(Texts.get("doctor.summary", faults, about));
    }
}
