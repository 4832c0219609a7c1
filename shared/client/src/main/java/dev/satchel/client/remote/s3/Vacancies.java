package dev.satchel.client.remote.s3;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.UncheckedExecutionException;
import dev.satchel.protocol.SatchelException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/**
 * Tells whether keys are free, for a store that will not say so when they are written. Where many files go into one
 * small folder, a listing of the last second answers for all.
 */
final class Vacancies {
    private static final int FEW = 4;
    private static final Duration TRUSTED_FOR = Duration.ofSeconds(1);

    private final Bucket bucket;
    private final Multiset<String> asked = ConcurrentHashMultiset.create();
    private final Set<String> large = ConcurrentHashMap.newKeySet();
    private final LoadingCache<String, Set<String>> listings =
            CacheBuilder.newBuilder().expireAfterWrite(TRUSTED_FOR).build(CacheLoader.from(this::list));

    Vacancies(Bucket bucket) {
        this.bucket = bucket;
    }

    boolean isFree(String key) {
        String folder = key.substring(0, key.lastIndexOf('/') + 1);
        if (asked.add(folder, 1) < FEW || large.contains(folder)) {
            return bucket.head(key).isEmpty();
        }
        boolean listed = listingOf(folder).contains(key);
        return large.contains(folder) ? bucket.head(key).isEmpty() : !listed;
    }

    private Set<String> listingOf(String folder) {
        try {
            return listings.getUnchecked(folder);
        } catch (UncheckedExecutionException e) {
            throw e.getCause() instanceof SatchelException cause ? cause : e;
        }
    }

    private Set<String> list(String folder) {
        ListObjectsV2Response page = bucket.call(s3 -> s3.listObjectsV2(
                list -> list.bucket(bucket.name()).prefix(folder).delimiter("/").encodingType(EncodingType.URL)));
        if (Boolean.TRUE.equals(page.isTruncated())) {
            large.add(folder);
        }
        return page.contents().stream().map(S3Object::key).collect(Collectors.toSet());
    }
}
