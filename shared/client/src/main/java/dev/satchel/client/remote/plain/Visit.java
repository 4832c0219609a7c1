package dev.satchel.client.remote.plain;

import dev.satchel.client.remote.Delivery;
import java.util.List;

/** One piece of work at a site. */
record Visit(Store store, Site.Traits traits, Workers workers, History history) {
    /** Plans what is left of a delivery. */
    Planner.Plan plan(Delivery delivery, Manifests manifests, List<Line> published, Digests digests) {
        Ledger ledger = history.ledger(store, manifests);
        return new Planner(
                        this,
                        delivery.id(),
                        Remainder.of(delivery.changes(), published),
                        published.isEmpty() ? ledger : ledger.plus(published::forEach),
                        digests)
                .plan();
    }
}
