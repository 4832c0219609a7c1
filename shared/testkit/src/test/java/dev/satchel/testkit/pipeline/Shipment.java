package dev.satchel.testkit.pipeline;

import dev.satchel.client.Cancellation;
import dev.satchel.client.remote.Remote;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.scope.TransactionId;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/** A transaction as the outbox would give it to a remote, held in memory. */
final class Shipment implements TransferNotes {
    final TransactionId id = TransactionId.random();
    final List<Change<UploadContent>> changes = new ArrayList<>();
    final AtomicLong bytesRead = new AtomicLong();
    Tally tally = new Tally();
    Cancellation cancellation = new Cancellation();

    private final SortedMap<String, byte[]> notes = new ConcurrentSkipListMap<>();

    static byte[] random(long seed, int size) {
        byte[] bytes = new byte[size];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    Shipment file(String path, byte[] bytes) {
        changes.add(new Change.Put<>(RemotePath.of(path), null, content(bytes), Metadata.NONE));
        return this;
    }

    /** Begins an attempt, with a fresh tally and cancellation. */
    UploadDelivery attempt() {
        tally = new Tally();
        cancellation = new Cancellation();
        bytesRead.set(0);
        return new UploadDelivery(id, "A test", changes, 0, this, tally, cancellation);
    }

    Receipt deliverTo(Remote remote) {
        UploadDelivery delivery = attempt();
        remote.stage(delivery);
        return remote.publish(delivery, entry -> {});
    }

    UploadContent content(byte[] bytes) {
        String fingerprint = Sha256.of(bytes).toString().substring(0, 24) + changes.size();
        return new UploadContent() {
            @Override
            public long size() {
                return bytes.length;
            }

            @Override
            public Instant modified() {
                return Instant.EPOCH;
            }

            @Override
            public boolean executable() {
                return false;
            }

            @Override
            public String fingerprint() {
                return fingerprint;
            }

            @Override
            public InputStream open(long offset, long length) {
                bytesRead.addAndGet(length);
                return new ByteArrayInputStream(bytes, (int) offset, (int) length);
            }
        };
    }

    @Override
    public Optional<byte[]> get(String key) {
        return Optional.ofNullable(notes.get(key));
    }

    @Override
    public void forEach(String prefix, BiConsumer<String, byte[]> note) {
        notes.subMap(prefix, prefix + Character.MAX_VALUE).forEach(note);
    }

    @Override
    public void putAll(Map<String, byte[]> more) {
        notes.putAll(more);
    }

    @Override
    public void removeAll(String prefix) {
        notes.subMap(prefix, prefix + Character.MAX_VALUE).clear();
    }
}
