package dev.satchel.client.support;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Finding;
import dev.satchel.client.RemoteAddress;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs the checks, from this computer outwards. */
record Doctor(HomeChecks home, CustodyChecks custody, RemoteChecks link) {
    @Inject
    Doctor {}

    List<Finding> examine(RemoteAddress remote, Cancellation cancellation) {
        List<Finding> findings = new ArrayList<>(List.of(home.journal(), home.disk()));
        List<Finding> way = link.examine(remote, cancellation);
        boolean reached = way.stream().noneMatch(finding -> finding.verdict() == Finding.Verdict.FAILED);
        // It comes before the outbox is looked at, where it may put something.
        Optional<Finding> commits = reached ? custody.commits(remote, cancellation) : Optional.empty();
        findings.add(home.outbox());
        findings.addAll(custody.copies(cancellation));
        findings.addAll(way);
        commits.ifPresent(findings::add);
        return List.copyOf(findings);
    }
}
