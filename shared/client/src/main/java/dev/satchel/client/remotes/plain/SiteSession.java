package dev.satchel.client.remotes.plain;

import dev.satchel.client.remote.UploadDelivery;
import java.util.List;

/** One piece of work at a site. */
record SiteSession(SiteReader store, PlainSite.Traits traits, SessionWorkers workers, ManifestHistory history) {
    /** Plans what is left of a delivery. */
    PublishPlanner.Plan plan(
            UploadDelivery delivery, ManifestFiles manifests, List<ManifestLine> published, DigestNotes digests) {
        ManifestIndex index = history.ledger(store, manifests);
        return new PublishPlanner(
                        this,
                        delivery.id(),
                        RemainingChanges.of(delivery.changes(), published),
                        published.isEmpty() ? index : index.plus(published::forEach),
                        digests)
                .plan();
    }
}
