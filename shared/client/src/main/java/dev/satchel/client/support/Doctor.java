package dev.satchel.client.support;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Finding;
import dev.satchel.client.RemoteAddress;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs the checks, from this computer outwards. */
record Doctor(HomeChecks home, CustodyChecks custody, RemoteChecks remoteChecks) {
    @Inject
    Doctor {}

    List<Finding> examine(RemoteAddress remote, Cancellation cancellation) {
        List<Finding> findings = new ArrayList<>(List.of(home.journal(), home.disk()));
        home.extensions().ifPresent(findings::add);
        List<Finding> remoteFindings = remoteChecks.examine(remote, cancellation);
        boolean reached = remoteFindings.stream().noneMatch(finding -> finding.verdict() == Finding.Verdict.FAILED);
        // This runs before the outbox is checked, as it puts lost commits back there.
        Optional<Finding> commits = reached ? custody.commits(remote, cancellation) : Optional.empty();
        findings.add(home.outbox());
        findings.addAll(custody.copies(cancellation));
        findings.addAll(remoteFindings);
        commits.ifPresent(findings::add);
        return List.copyOf(findings);
    }
}
