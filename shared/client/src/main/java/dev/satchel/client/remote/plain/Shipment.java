package dev.satchel.client.remote.plain;

import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.Meter;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjLongConsumer;

/** One attempt to bring a transaction's content to the stage. */
final class Shipment {
    private final Visit visit;
    private final Delivery delivery;

    Shipment(Visit visit, Delivery delivery) {
        this.visit = visit;
        this.delivery = delivery;
    }

    void run() {
        Manifests manifests = new Manifests(visit.store());
        if (new Publication(visit, delivery).recorded(manifests).isPresent()) {
            StageClaims.noteBegun(delivery.notes());
            return;
        }
        try (Digests digests = new Digests(delivery.notes());
                Stage stage = visit.store().stage(delivery, visit.workers())) {
            Planner.Plan plan = visit.plan(delivery, manifests, new Logbook(delivery.notes()).published(), digests);
            boolean resuming = StageClaims.hasBegun(delivery.notes());
            new StageClaims(visit.store(), delivery).claim(stage, DeliveryDigest.of(delivery));
            Set<RemotePath> present =
                    resuming ? stage.audit(plan.cargo(), digests::isSent).keySet() : Set.of();
            stage.prepare(plan.cargo(), present);
            plan.spared().forEach(file -> count(file.path(), file.size(), Meter.FileMeter::spared));
            List<Outgoing> due = new ArrayList<>();
            for (Outgoing file : plan.cargo().files().values()) {
                if (present.contains(file.path())) {
                    count(file.path(), file.content().size(), Meter.FileMeter::resumed);
                } else {
                    due.add(file);
                }
            }
            Set<String> sent = sendTogether(stage, due, digests);
            due.removeIf(file -> sent.contains(file.key()));
            visit.workers()
                    .<Outgoing>forEach(
                            due, visit.traits().transfers(), file -> digests.put(file.key(), send(stage, file)));
            stage.settle();
        }
    }

    /** Returns the keys of those that the stage took. */
    private Set<String> sendTogether(Stage stage, List<Outgoing> due, Digests digests) {
        Set<String> sent = ConcurrentHashMap.newKeySet();
        Flow uncounted = new Flow(
                delivery.meter(),
                Meter.none().begin(RemotePath.ROOT, -1),
                visit.workers().cancellation());
        stage.sendTogether(due, uncounted, (file, digest) -> {
            digests.put(file.key(), digest);
            count(file.path(), file.content().size(), Meter.FileMeter::moved);
            sent.add(file.key());
        });
        return sent;
    }

    private Sha256 send(Stage stage, Outgoing file) {
        Meter.FileMeter meter =
                delivery.meter().begin(file.path(), file.content().size());
        Flow flow = new Flow(delivery.meter(), meter, visit.workers().cancellation());
        try {
            Sha256 digest = stage.send(file, flow);
            meter.finish();
            return digest;
        } catch (RuntimeException e) {
            flow.fail();
            throw e;
        }
    }

    private void count(RemotePath path, long size, ObjLongConsumer<Meter.FileMeter> how) {
        Meter.FileMeter meter = delivery.meter().begin(path, size);
        how.accept(meter, size);
        meter.finish();
    }
}
