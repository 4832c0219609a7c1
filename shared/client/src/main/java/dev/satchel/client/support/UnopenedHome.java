package dev.satchel.client.support;

import dev.satchel.client.Cancellation;
import dev.satchel.client.Finding;
import dev.satchel.client.Home;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.Support;
import dev.satchel.client.deliver.copy.CopyRescue;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What can be done for a home whose journal or settings are too damaged for a client to open. */
public record UnopenedHome(Home home, Problem failure) {
    public List<Finding> examine() {
        boolean settings = failure.code() == ProblemCode.INVALID_SETTING;
        List<Finding> findings = new ArrayList<>(List.of(
                new Finding(
                        settings ? Finding.Check.SETTINGS : Finding.Check.JOURNAL,
                        Finding.Verdict.FAILED,
                        "Satchel cannot start.",
                        failure),
                HomeChecks.diskOf(home)));
        if (!settings) {
            CustodyChecks.copiesWithoutJournal(home).ifPresent(findings::add);
        }
        return findings;
    }

    /** The bundle has the findings, the settings and the log, but no transactions. */
    public void saveBundle(Path zip, boolean masked, Map<String, String> environment) {
        BundleSource nothing = new BundleSource(List.of(), BundleSource::bare, BundleSource.secretsIn(environment));
        AtomicExport.write(
                zip, out -> new BundleWriter(home, Clock.systemUTC()).write(out, nothing, examine(), masked));
    }

    /** As {@link Support#rescue}. */
    public SavedFiles rescue(Path folder, Cancellation cancellation) {
        return CopyRescue.withoutJournal(home, folder, cancellation);
    }
}
