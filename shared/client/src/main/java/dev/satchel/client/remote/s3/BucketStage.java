package dev.satchel.client.remote.s3;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.satchel.client.http.HttpSettings;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.plain.Cargo;
import dev.satchel.client.remote.plain.Digests;
import dev.satchel.client.remote.plain.Flow;
import dev.satchel.client.remote.plain.Outgoing;
import dev.satchel.client.remote.plain.Stage;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.client.remote.plain.Workers;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.io.BufferedInputStream;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.ContentStreamProvider;

/**
 * Holds small files as hidden objects, many tiny ones in {@link Crate}s, and large ones as uploads to their real keys
 * that are not completed.
 */
final class BucketStage implements Stage {
    private static final int BUFFER_BYTES = 64 << 10;

    private final Bucket bucket;
    private final Delivery delivery;
    private final Workers workers;
    private final Uploads uploads;
    private final StagedObjects objects;
    private final Supplier<Set<String>> begunEarlier;
    private final Crating crating;
    private final int streams;
    private final Semaphore partsInFlight;

    BucketStage(Bucket bucket, Delivery delivery, Workers workers) {
        this.bucket = bucket;
        this.delivery = delivery;
        this.workers = workers;
        this.uploads = new Uploads(bucket, delivery.notes());
        this.objects = new StagedObjects(bucket, workers, delivery);
        this.begunEarlier = Suppliers.memoize(() -> uploads.all().keySet());
        this.crating = new Crating(bucket, objects, delivery.notes(), workers);
        this.streams = bucket.settings().get(HttpSettings.STREAMS);
        this.partsInFlight = new Semaphore(streams, true);
    }

    /** Names one step of this transaction. */
    static String mark(Delivery delivery, String step) {
        return Digests.key(delivery.id().text() + " " + step);
    }

    /** What is not wanted has no place in any step, so it can wait for {@link #discard}. */
    @Override
    public Map<RemotePath, String> audit(Cargo cargo, Predicate<Outgoing> sent) {
        Map<String, Long> sizes = objects.sizes();
        Set<String> crated = crating.audit(sizes);
        Map<String, Uploads.Upload> begun = uploads.all();
        return cargo.files().values().stream()
                .filter(sent)
                .filter(file -> begun.containsKey(file.key())
                        ? uploads.whole(begun.get(file.key())).isPresent()
                        : crated.contains(file.key())
                                || sizes.getOrDefault(objects.keyOf(file.key()), -1L)
                                        == file.content().size())
                .collect(Collectors.toMap(Outgoing::path, file -> Stored.ANY));
    }

    @Override
    public void addClaim(String name) {
        bucket.putEmpty(objects.prefix() + name, ObjectHeaders.ofType(ObjectHeaders.BYTES));
    }

    @Override
    public void removeClaim(String name) {
        bucket.delete(objects.prefix() + name);
    }

    @Override
    public void sendTogether(List<Outgoing> due, Flow flow, BiConsumer<Outgoing, Sha256> arrived) {
        crating.send(due, flow, arrived);
    }

    @Override
    public Sha256 send(Outgoing file, Flow flow) {
        Content content = file.content();
        if (content.size() > bucket.partSize(content.size())
                || begunEarlier.get().contains(file.key())) {
            return sendInParts(file, flow);
        }
        String key = objects.keyOf(file.key());
        ObjectHeaders headers = ObjectHeaders.ofType(ObjectHeaders.BYTES);
        if (content.size() <= BUFFER_BYTES) {
            byte[] bytes = Tiny.read(content.open(), content.size());
            bucket.counting(flow).put(key, headers, Signing.md5(bytes), Tiny.body(bytes));
            return Sha256.of(bytes);
        }
        MessageDigest digest = Sha256.newDigest();
        String md5 = Signing.md5(content.open(), bucket.cancellation(), digest);
        bucket.counting(flow).put(key, headers, md5, body(content::open, content.size()));
        return Sha256.finish(digest);
    }

    @Override
    public void discard() {
        uploads.all().values().forEach(uploads::abort);
        objects.deleteAll();
    }

    private Sha256 sendInParts(Outgoing file, Flow flow) {
        Content content = file.content();
        Optional<Uploads.Upload> earlier = uploads.noted(file.key());
        Optional<SortedMap<Integer, String>> held =
                earlier.flatMap(uploads::parts).filter(parts -> !parts.isEmpty());
        Uploads.Upload upload = held.isPresent() ? earlier.orElseThrow() : begin(file);
        Set<Integer> arrived = held.map(Map::keySet).orElse(Set.of());
        arrived.forEach(part -> flow.resumed(upload.length(part)));
        // The whole is hashed beside its parts, as one more task, which comes first.
        AtomicReference<Sha256> digest = new AtomicReference<>();
        List<Runnable> tasks = new ArrayList<>();
        tasks.add(() -> digest.set(Digests.of(content.open(), bucket.cancellation())));
        upload.numbers().stream()
                .filter(part -> !arrived.contains(part))
                .forEach(part -> tasks.add(() -> sendPart(upload, part, content, flow)));
        workers.<Runnable>forEach(tasks, streams + 1, Runnable::run);
        return requireNonNull(digest.get());
    }

    private Uploads.Upload begin(Outgoing file) {
        long size = file.content().size();
        ObjectHeaders headers = ObjectHeaders.ofFile(file.path(), file.content().modified(), file.metadata())
                .marked(mark(delivery, file.key()));
        return uploads.begin(file.key(), bucket.key(file.path().toString()), size, bucket.partSize(size), headers);
    }

    private void sendPart(Uploads.Upload upload, int number, Content content, Flow flow) {
        long offset = upload.offset(number);
        long length = upload.length(number);
        partsInFlight.acquireUninterruptibly();
        try {
            String md5 = Signing.md5(content.open(offset, length), bucket.cancellation(), null);
            bucket.counting(flow)
                    .call(s3 -> s3.uploadPart(
                            part -> part.bucket(bucket.name())
                                    .key(upload.key())
                                    .uploadId(upload.id())
                                    .partNumber(number)
                                    .contentMD5(md5),
                            body(() -> content.open(offset, length), length)));
            flow.confirmed(length);
        } finally {
            partsInFlight.release();
        }
    }

    /** The SDK first reads it for the signature, in small pieces, and leaves it to the provider to close that stream. */
    static RequestBody body(Supplier<InputStream> content, long length) {
        return RequestBody.fromContentProvider(
                ContentStreamProvider.fromInputStreamSupplier(
                        () -> new BufferedInputStream(content.get(), BUFFER_BYTES)),
                length,
                ObjectHeaders.BYTES);
    }
}
