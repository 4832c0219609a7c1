package dev.satchel.client.remotes.s3;

import com.google.common.math.LongMath;
import dev.satchel.client.remote.TransferNotes;
import dev.satchel.client.remotes.plain.DigestNotes;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.JsonCodec;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.Part;

/** The multipart uploads of one transaction. Each is noted as it is begun, to be taken up again or aborted. */
record MultipartUploads(BucketRequests bucket, TransferNotes notes) {
    private static final String NOTES = "upload/";
    private static final int MOST_ABORTS = 3;

    /** @param labels a hash of the headers that the object will get */
    record Upload(String name, String key, String id, long size, long partSize, String labels) {
        static final JsonCodec<Upload> CODEC = new JsonCodec<>(
                (upload, json) -> json.text("name", upload.name())
                        .text("key", upload.key())
                        .text("id", upload.id())
                        .number("size", upload.size())
                        .number("partSize", upload.partSize())
                        .text("labels", upload.labels()),
                json -> new Upload(
                        json.text("name"),
                        json.text("key"),
                        json.text("id"),
                        json.number("size"),
                        json.number("partSize"),
                        json.text("labels")));

        List<Integer> numbers() {
            return IntStream.rangeClosed(1, (int) LongMath.divide(size, partSize, RoundingMode.UP))
                    .boxed()
                    .toList();
        }

        long offset(int part) {
            return (part - 1) * partSize;
        }

        long length(int part) {
            return Math.min(partSize, size - offset(part));
        }

        boolean carries(ObjectHeaders headers) {
            return labels.equals(labelsOf(headers));
        }
    }

    Optional<Upload> noted(String name) {
        return notes.get(NOTES + name).map(Upload.CODEC::decode);
    }

    Map<String, Upload> all() {
        Map<String, Upload> all = new HashMap<>();
        notes.forEach(NOTES, (key, note) -> all.put(key.substring(NOTES.length()), Upload.CODEC.decode(note)));
        return all;
    }

    /** It takes the place of any earlier one of that name. */
    Upload begin(String name, String key, long size, long partSize, ObjectHeaders headers) {
        noted(name).ifPresent(this::abort);
        String id = bucket.call(s3 -> s3.createMultipartUpload(
                        create -> create.bucket(bucket.name()).key(key).overrideConfiguration(headers::addTo)))
                .uploadId();
        Upload upload = new Upload(name, key, id, size, partSize, labelsOf(headers));
        notes.put(NOTES + name, Upload.CODEC.encode(upload));
        return upload;
    }

    /** The ETags of the parts that have arrived whole, by number; empty if the store no longer knows the upload. */
    Optional<SortedMap<Integer, String>> parts(Upload upload) {
        return bucket.unlessMissing(s3 -> {
            SortedMap<Integer, String> etags = new TreeMap<>();
            for (Part part : s3.listPartsPaginator(
                            list -> list.bucket(bucket.name()).key(upload.key()).uploadId(upload.id()))
                    .parts()) {
                if (part.size() == upload.length(part.partNumber())) {
                    etags.put(part.partNumber(), part.eTag());
                }
            }
            return etags;
        });
    }

    /** The parts, if all are there. */
    Optional<SortedMap<Integer, String>> whole(Upload upload) {
        return parts(upload).filter(parts -> parts.keySet().containsAll(upload.numbers()));
    }

    /**
     * Returns false if the condition fails or the upload has gone. Some stores answer with an ETag that the object does not get.
     *
     * @param replaced the ETag of what may go; null if the key must be free
     */
    boolean complete(Upload upload, SortedMap<Integer, String> etags, @Nullable String replaced) {
        List<CompletedPart> parts = etags.entrySet().stream()
                .map(part -> CompletedPart.builder()
                        .partNumber(part.getKey())
                        .eTag(part.getValue())
                        .build())
                .toList();
        return bucket.writeIfUnchanged(
                        upload.key(),
                        upload.size(),
                        replaced,
                        (s3, condition) -> s3.completeMultipartUpload(complete -> complete.bucket(bucket.name())
                                        .key(upload.key())
                                        .uploadId(upload.id())
                                        .multipartUpload(all -> all.parts(parts))
                                        .overrideConfiguration(condition))
                                .eTag())
                .isPresent();
    }

    /** A part that the store was still writing can outlast an abort, so it looks, and aborts again. */
    void abort(Upload upload) {
        for (int tries = 0; tries < MOST_ABORTS; tries++) {
            bucket.unlessMissing(s3 -> s3.abortMultipartUpload(
                    abort -> abort.bucket(bucket.name()).key(upload.key()).uploadId(upload.id())));
            if (!holdsParts(upload)) {
                notes.removeAll(NOTES + upload.name());
                return;
            }
        }
        throw ProblemCode.UNAVAILABLE.exception(
                "The store still holds parts of '%s' after their upload was aborted. Try again later.", upload.key());
    }

    /** False too where the keys may not list parts. */
    private boolean holdsParts(Upload upload) {
        return bucket.unless(
                        refusal -> refusal.statusCode() / 100 == 4,
                        0,
                        s3 -> s3.listParts(list ->
                                list.bucket(bucket.name()).key(upload.key()).uploadId(upload.id())))
                .filter(listed -> !listed.parts().isEmpty())
                .isPresent();
    }

    private static String labelsOf(ObjectHeaders headers) {
        return DigestNotes.key(new TreeMap<>(headers.headers()).toString());
    }
}
