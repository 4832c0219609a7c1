package dev.satchel.client.support;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Finding;
import dev.satchel.client.RemoteAddress;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;

/** Runs the checks, from this computer outwards. */
record Doctor(HomeChecks home, RemoteChecks link) {
    @Inject
    Doctor {}

    List<Finding> examine(RemoteAddress remote, Cancellation cancellation) {
        List<Finding> findings = new ArrayList<>(List.of(home.journal(), home.disk(), home.outbox()));
        findings.addAll(link.examine(remote, cancellation));
        return List.copyOf(findings);
    }
}
