package dev.satchel.client.remote.s3;

import dev.satchel.client.publish.Manifest;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.protocol.RemotePath;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Makes writes conditional, and learns what one store makes of that: it may honour, ignore or refuse the condition. */
final class Preconditions {
    /** Is there if the store has been found not to honour them. A mere look at the store may not write to find out. */
    private static final RemotePath NOTICE = Manifest.HOME.child("no-conditional-writes");

    private volatile boolean refused;
    private @Nullable Boolean honoured;

    /** One request, which returns the ETag that it has written. It must add {@code condition} to its headers. */
    interface Write {
        @Nullable
        String send(S3Client s3, Consumer<AwsRequestOverrideConfiguration.Builder> condition);
    }

    static List<String> caveats(Bucket bucket) {
        return bucket.head(bucket.key(NOTICE.toString())).isEmpty()
                ? List.of()
                : List.of(
                        "This store does not honour conditional writes. Satchel looks at each file just before it writes, but a"
                                + " change in that instant can be lost.");
    }

    static boolean isNotUnderstood(S3Exception refusal) {
        return refusal.statusCode() == 501
                || Set.of("NotImplemented", "InvalidArgument", "InvalidRequest").contains(S3Problems.codeOf(refusal));
    }

    /**
     * Returns nothing if the condition fails, or something that the write needs has gone.
     *
     * @param replaced the ETag of what may go; null if the key must be free
     */
    Optional<String> write(Bucket bucket, long bytes, @Nullable String replaced, Write write) {
        Consumer<AwsRequestOverrideConfiguration.Builder> condition = request -> {
            if (replaced == null) {
                request.putHeader("If-None-Match", "*");
            } else if (!replaced.equals(Stored.ANY)) {
                request.putHeader("If-Match", replaced);
            }
        };
        return bucket.unless(refusal -> refusal.statusCode() == 412 || Bucket.isMissing(refusal), bytes, s3 -> {
            if (!refused) {
                try {
                    return BucketStore.tagOf(write.send(s3, condition));
                } catch (S3Exception e) {
                    if (!isNotUnderstood(e)) {
                        throw e;
                    }
                }
            }
            String etag = BucketStore.tagOf(write.send(s3, request -> {}));
            refused = true;
            return etag;
        });
    }

    /** Tries it once, with a copy that should be refused, in the folder {@code scratch}. */
    synchronized boolean areHonoured(Bucket bucket, String scratch) {
        if (honoured == null) {
            ObjectHeaders plain = ObjectHeaders.ofType(ObjectHeaders.BYTES);
            bucket.putEmpty(scratch + "probe", plain);
            bucket.putEmpty(scratch + "probe-target", plain);
            boolean stopped = write(
                            bucket,
                            0,
                            null,
                            (s3, condition) -> s3.copyObject(copy -> copy.sourceBucket(bucket.name())
                                            .sourceKey(scratch + "probe")
                                            .destinationBucket(bucket.name())
                                            .destinationKey(scratch + "probe-target")
                                            .overrideConfiguration(condition))
                                    .copyObjectResult()
                                    .eTag())
                    .isEmpty();
            if (stopped != caveats(bucket).isEmpty()) {
                if (stopped) {
                    bucket.delete(bucket.key(NOTICE.toString()));
                } else {
                    bucket.putEmpty(bucket.key(NOTICE.toString()), plain);
                }
            }
            honoured = stopped;
        }
        return honoured && !refused;
    }
}
