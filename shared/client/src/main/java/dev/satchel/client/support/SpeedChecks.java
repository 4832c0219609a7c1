package dev.satchel.client.support;

import com.google.common.base.Stopwatch;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Finding;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.deliver.outbox.OutboxSettings;
import dev.satchel.client.platform.link.ConnectionTuner;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.platform.link.LinkFigures;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remotes.OpenRemotes;
import dev.satchel.protocol.SatchelException;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;

/** The doctor's measurement of a link, in plain words. */
record SpeedChecks(OpenRemotes open, Settings settings) {
    @Inject
    SpeedChecks {}

    List<Finding> measure(RemoteAddress address, Cancellation cancellation) {
        if (open.describe(address).endpoint() == null) {
            return List.of(new Finding(
                    Finding.Check.SPEED,
                    Finding.Verdict.SKIPPED,
                    "Satchel does not reach this remote over a link of its own.",
                    null));
        }
        List<Finding> findings = new ArrayList<>();
        try {
            Remote remote = open.to(address);
            for (LinkDirection direction : LinkDirection.values()) {
                remote.measureSpeed(direction, cancellation)
                        .ifPresent(figures -> findings.add(
                                new Finding(Finding.Check.SPEED, Finding.Verdict.OK, words(direction, figures), null)));
            }
            if (findings.isEmpty()) {
                findings.add(unmeasured(remote, cancellation));
            }
        } catch (SatchelException e) {
            cancellation.check();
            findings.add(new Finding(
                    Finding.Check.SPEED, Finding.Verdict.FAILED, "The link could not be measured.", e.problem()));
        }
        return findings;
    }

    private String words(LinkDirection direction, LinkFigures figures) {
        String each = figures.connections() > ConnectionTuner.START && figures.rate() > 4 * figures.connectionRate()
                ? " Lost packets or the distance hold back each connection, so Satchel uses many."
                : "";
        boolean limited = settings.get(OutboxSettings.BANDWIDTH) > 0
                || !settings.get(OutboxSettings.SCHEDULE).rules().isEmpty();
        String set = limited ? " Transfers also keep to the speed limit in the settings, which this did not." : "";
        return (direction == LinkDirection.UP ? "Up: " : "Down: ") + figures.words() + each + set;
    }

    private static Finding unmeasured(Remote remote, Cancellation cancellation) {
        // The first check also opens a connection.
        remote.check(cancellation);
        Stopwatch watch = Stopwatch.createStarted();
        remote.check(cancellation);
        return new Finding(
                Finding.Check.SPEED,
                Finding.Verdict.SKIPPED,
                "It answers a check in %d ms. Only a current Satchel server can measure more. After a transfer of some seconds, its timeline has the figures."
                        .formatted(watch.elapsed().toMillis()),
                null);
    }
}
