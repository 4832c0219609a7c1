package dev.satchel.client.remotes.s3;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.platform.TransferMeter;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the files that are staged in {@link PackedObject}s by uploading each again: from its source if that is
 * unchanged, and otherwise from the packed object.
 */
final class SmallFileUnpacker {
    private record PackedFile(PackedObject packed, PackedObject.Item item) {}

    private final BucketRequests bucket;
    private final StagedObjects objects;
    private final TransferMeter meter;
    private final Map<String, PackedFile> files = new HashMap<>();
    private final Map<RemotePath, UploadContent> sources = new HashMap<>();

    SmallFileUnpacker(BucketRequests bucket, StagedObjects objects, UploadDelivery delivery) {
        this.bucket = bucket;
        this.objects = objects;
        this.meter = delivery.meter();
        for (PackedObject packed : SmallFilePacker.noted(delivery.notes())) {
            packed.items().forEach(item -> files.put(item.name(), new PackedFile(packed, item)));
        }
        if (!files.isEmpty()) {
            for (Change<UploadContent> change : delivery.changes()) {
                change.asWrite()
                        .filter(Change::replacesContent)
                        .ifPresent(put -> sources.put(put.path(), put.content()));
            }
        }
    }

    boolean holds(String name) {
        return files.containsKey(name);
    }

    /**
     * Returns the new ETag; nothing, if the key is not as expected or the packed object has gone.
     *
     * @param replaced the ETag of what may go; null if the key must be free
     */
    Optional<String> put(Entry entry, String name, ObjectHeaders headers, @Nullable String replaced) {
        return fromSource(entry)
                .or(() -> fromPackedObject(entry, requireNonNull(files.get(name))))
                .flatMap(bytes -> write(bucket.key(entry.path().toString()), bytes, headers, replaced));
    }

    private Optional<String> write(String key, byte[] bytes, ObjectHeaders headers, @Nullable String replaced) {
        meter.throttle(bytes.length);
        ConditionalWrites.Write request = (s3, condition) -> s3.putObject(
                        put -> put.bucket(bucket.name())
                                .key(key)
                                .contentMD5(PayloadSigning.md5(bytes))
                                .overrideConfiguration(condition.andThen(headers::addTo)),
                        BufferedContent.body(bytes))
                .eTag();
        return bucket.writeIfUnchanged(key, 0, replaced, request);
    }

    private Optional<byte[]> fromSource(Entry entry) {
        try {
            return Optional.ofNullable(sources.get(entry.path()))
                    .filter(content -> content.size() == entry.size())
                    .map(content -> BufferedContent.read(content.open(), content.size()))
                    .filter(bytes -> Sha256.of(bytes).equals(entry.sha256()));
        } catch (SatchelException changedOrGone) {
            return Optional.empty();
        }
    }

    private Optional<byte[]> fromPackedObject(Entry entry, PackedFile file) {
        PackedObject.Item item = file.item();
        if (item.size() == 0) {
            return Optional.of(new byte[0]);
        }
        String range = "bytes=" + item.offset() + "-" + (item.offset() + item.size() - 1);
        return bucket.unlessMissing(s3 -> s3.getObject(get -> get.bucket(bucket.name())
                        .key(objects.keyOf(file.packed().name()))
                        .range(range)))
                .map(body -> {
                    byte[] bytes = BufferedContent.read(body, item.size());
                    if (!Sha256.of(bytes).equals(entry.sha256())) {
                        throw ProblemCode.CORRUPT_CONTENT.exception(
                                "'%s' did not come back from the store as it was sent. Try again.", entry.path());
                    }
                    return bytes;
                });
    }
}
