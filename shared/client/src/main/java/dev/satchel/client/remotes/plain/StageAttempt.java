package dev.satchel.client.remotes.plain;

import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.DeliveryDigest;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjLongConsumer;

/** One attempt to bring a transaction's content to the stage. */
record StageAttempt(SiteSession session, UploadDelivery delivery) {

    void run() {
        ManifestFiles manifests = new ManifestFiles(session.reader());
        if (new PublishAttempt(session, delivery).recorded(manifests).isPresent()) {
            StageClaims.noteBegun(delivery.notes());
            return;
        }
        try (DigestNotes digests = new DigestNotes(delivery.notes());
                SiteStage stage = session.stage(delivery)) {
            PublishPlanner.Plan plan =
                    session.plan(delivery, manifests, new PublishProgress(delivery.notes()).published(), digests);
            boolean resuming = StageClaims.hasBegun(delivery.notes());
            new StageClaims(session.reader(), delivery).claim(stage, DeliveryDigest.of(delivery));
            Set<RemotePath> present =
                    resuming ? stage.audit(plan.required(), digests::isSent).keySet() : Set.of();
            stage.prepare(plan.required(), present);
            plan.spared().forEach(file -> count(file.path(), file.size(), TransferMeter.FileMeter::spared));
            List<FileToStage> due = new ArrayList<>();
            for (FileToStage file : plan.required().files().values()) {
                if (present.contains(file.path())) {
                    count(file.path(), file.content().size(), TransferMeter.FileMeter::resumed);
                } else {
                    due.add(file);
                }
            }
            Set<String> sent = sendTogether(stage, due, digests);
            due.removeIf(file -> sent.contains(file.key()));
            session.workers()
                    .<FileToStage>forEach(
                            due.iterator(),
                            () -> session.transfers(LinkDirection.UP),
                            file -> digests.put(file.key(), send(stage, file)));
            stage.settle();
        }
    }

    /** Returns the keys of those that the stage took. */
    private Set<String> sendTogether(SiteStage stage, List<FileToStage> due, DigestNotes digests) {
        Set<String> sent = ConcurrentHashMap.newKeySet();
        MeteredUpload uncounted = new MeteredUpload(
                delivery.meter(), TransferMeter.none().begin(RemotePath.ROOT, -1), session.cancellation());
        stage.sendTogether(due, uncounted, (file, digest) -> {
            digests.put(file.key(), digest);
            count(file.path(), file.content().size(), TransferMeter.FileMeter::moved);
            sent.add(file.key());
        });
        return sent;
    }

    private Sha256 send(SiteStage stage, FileToStage file) {
        TransferMeter.FileMeter meter =
                delivery.meter().begin(file.path(), file.content().size());
        MeteredUpload metered = new MeteredUpload(delivery.meter(), meter, session.cancellation());
        try {
            Sha256 digest = stage.send(file, metered);
            meter.finish();
            return digest;
        } catch (RuntimeException e) {
            metered.fail();
            throw e;
        }
    }

    private void count(RemotePath path, long size, ObjLongConsumer<TransferMeter.FileMeter> how) {
        TransferMeter.FileMeter meter = delivery.meter().begin(path, size);
        how.accept(meter, size);
        meter.finish();
    }
}
