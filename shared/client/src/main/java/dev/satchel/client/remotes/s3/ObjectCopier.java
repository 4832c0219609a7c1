package dev.satchel.client.remotes.s3;

import dev.satchel.client.platform.http.HttpSettings;
import dev.satchel.client.remotes.plain.DigestNotes;
import dev.satchel.client.remotes.plain.SessionWorkers;
import dev.satchel.client.remotes.plain.SiteEntry;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.MetadataDirective;

/** Copies objects inside the bucket; large ones by parts. */
record ObjectCopier(BucketRequests bucket, MultipartUploads uploads, SessionWorkers workers) {
    /** A part that is copied crosses no slow link, so it can be larger than one that is sent. */
    private static final int PARTS_IN_ONE = 4;

    /** @param etag {@link SiteEntry#ANY} for an object that nobody else writes */
    record Source(String key, long size, String etag) {
        @Nullable
        String condition() {
            return etag.equals(SiteEntry.ANY) ? null : etag;
        }
    }

    /**
     * Returns the new ETag; nothing, if either object is not as expected.
     *
     * @param replaced the ETag of what may go; null if the key must be free
     */
    Optional<String> copy(Source source, String key, ObjectHeaders headers, @Nullable String replaced) {
        if (source.size() > bucket.partSize(source.size())) {
            return copyInParts(source, key, headers, replaced);
        }
        return bucket.writeIfUnchanged(
                key,
                source.size(),
                replaced,
                (s3, condition) -> s3.copyObject(copy -> copy.sourceBucket(bucket.name())
                                .sourceKey(source.key())
                                .copySourceIfMatch(source.condition())
                                .destinationBucket(bucket.name())
                                .destinationKey(key)
                                .metadataDirective(MetadataDirective.REPLACE)
                                .overrideConfiguration(condition.andThen(headers::addTo)))
                        .copyObjectResult()
                        .eTag());
    }

    private Optional<String> copyInParts(Source source, String key, ObjectHeaders headers, @Nullable String replaced) {
        MultipartUploads.Upload upload = uploads.begin(
                DigestNotes.key("copy " + key),
                key,
                source.size(),
                PARTS_IN_ONE * bucket.partSize(source.size()),
                headers);
        SortedMap<Integer, String> parts = new ConcurrentSkipListMap<>();
        workers.<Integer>forEach(upload.numbers(), HttpSettings.fewStreams(bucket.settings()), number -> {
            long offset = upload.offset(number);
            bucket.unless(
                            refusal -> refusal.statusCode() == 412 || BucketRequests.isMissing(refusal),
                            upload.length(number),
                            s3 -> s3.uploadPartCopy(part -> part.sourceBucket(bucket.name())
                                    .sourceKey(source.key())
                                    .copySourceIfMatch(source.condition())
                                    .copySourceRange("bytes=" + offset + "-" + (offset + upload.length(number) - 1))
                                    .destinationBucket(bucket.name())
                                    .destinationKey(key)
                                    .uploadId(upload.id())
                                    .partNumber(number)))
                    .ifPresent(reply -> parts.put(number, reply.copyPartResult().eTag()));
        });
        return parts.size() == upload.numbers().size() && uploads.complete(upload, parts, replaced)
                ? bucket.head(key).filter(headers::areOn).map(found -> BucketReader.tagOf(found.eTag()))
                : Optional.empty();
    }
}
