package dev.satchel.client.remotes.s3;

import dev.satchel.client.Cancellation;
import dev.satchel.client.RemoteStatus;
import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.client.platform.link.ConnectionGate;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.plain.PathLengths;
import dev.satchel.client.remotes.plain.SessionWorkers;
import dev.satchel.client.remotes.plain.SiteEntry;
import dev.satchel.client.remotes.plain.SitePublisher;
import dev.satchel.client.remotes.plain.SiteReader;
import dev.satchel.client.remotes.plain.SiteStage;
import dev.satchel.protocol.RemotePath;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Reads the keys below a prefix as files and folders. */
record BucketReader(BucketRequests bucket) implements SiteReader {
    /** Stores differ in whether they quote an ETag. */
    static String tagOf(@Nullable String etag) {
        return etag == null ? SiteEntry.ANY : '"' + etag.replace("\"", "") + '"';
    }

    @Override
    public RemoteStatus check() {
        bucket.holdsAnything(bucket.prefixOf(CommitManifest.HOME.toString()));
        return new RemoteStatus(null, "", false, null, ConditionalWrites.caveats(bucket));
    }

    @Override
    public Optional<SiteEntry> stat(SiteEntry folder, String name) {
        String location = folder.locationOf(name);
        if (!bucket.canHold(location)) {
            return Optional.empty();
        }
        // The listing comes first: a refusal of a HEAD has no body to say why. Not every store lists an empty folder's
        // own key.
        return bucket.holdsAnything(bucket.prefixOf(location))
                ? folder.folder(name, Instant.EPOCH)
                : bucket.head(bucket.key(location))
                        .flatMap(found -> file(folder, name, found.contentLength(), found.lastModified(), found.eTag()))
                        .or(() -> bucket.head(bucket.prefixOf(location))
                                .flatMap(mark -> folder.folder(name, Instant.EPOCH)));
    }

    @Override
    public void list(SiteEntry folder, Consumer<SiteEntry> each) {
        String prefix = bucket.prefixOf(folder.location());
        Map<String, Optional<SiteEntry>> children = new LinkedHashMap<>();
        bucket.forEachPage(prefix, "/", page -> {
            for (S3Object object : page.contents()) {
                String name = object.key().substring(prefix.length());
                if (name.endsWith("/")) {
                    putFolder(children, folder, name);
                } else if (!name.isEmpty()) {
                    children.putIfAbsent(name, file(folder, name, object.size(), object.lastModified(), object.eTag()));
                }
            }
            page.commonPrefixes()
                    .forEach(common ->
                            putFolder(children, folder, common.prefix().substring(prefix.length())));
        });
        children.values().forEach(child -> child.ifPresent(each));
    }

    /** One listing for all levels. Keys that share a start come together, so only the folders above a key are held. */
    @Override
    public void walk(SiteEntry top, Consumer<SiteEntry> each) {
        String prefix = bucket.prefixOf(top.location());
        Deque<SiteEntry> above = new ArrayDeque<>(List.of(top));
        bucket.forEachPage(prefix, null, page -> {
            for (S3Object object : page.contents()) {
                while (!object.key().startsWith(bucket.prefixOf(above.element().location()))) {
                    above.pop();
                }
                descend(object, above, each);
            }
        });
    }

    @Override
    public Optional<ConnectionGate> gate(LinkDirection direction) {
        return bucket.connection().gate(direction);
    }

    @Override
    public Optional<ConnectionGate> gateForRanges(SiteEntry file) {
        if (gate(LinkDirection.DOWN).isEmpty()
                && bucket.head(bucket.key(file.location())).isEmpty()) {
            throw file.changed();
        }
        return gate(LinkDirection.DOWN);
    }

    @Override
    public Optional<InputStream> readRange(SiteEntry file, long offset, long length, Cancellation cancellation) {
        String range = offset + "-" + (offset + length - 1);
        ResponseInputStream<GetObjectResponse> body = get(bucket.downloading(cancellation), file, "bytes=" + range);
        if (("bytes " + range + "/" + file.size()).equals(body.response().contentRange())) {
            return Optional.of(body);
        }
        body.abort();
        return Optional.empty();
    }

    @Override
    public InputStream readInTurn(SiteEntry file, long offset) {
        return read(bucket.downloading(bucket.cancellation()), file, offset);
    }

    @Override
    public InputStream read(SiteEntry file, long offset) {
        return read(bucket, file, offset);
    }

    private static InputStream read(BucketRequests bucket, SiteEntry file, long offset) {
        ResponseInputStream<GetObjectResponse> body = get(bucket, file, offset == 0 ? null : "bytes=" + offset + "-");
        Long length = body.response().contentLength();
        if (length != null && length != file.size() - offset) {
            body.abort();
            throw file.changed();
        }
        return body;
    }

    private static ResponseInputStream<GetObjectResponse> get(
            BucketRequests bucket, SiteEntry file, @Nullable String range) {
        GetObjectRequest.Builder get =
                GetObjectRequest.builder().bucket(bucket.name()).key(bucket.key(file.location()));
        get.range(range);
        ResponseInputStream<GetObjectResponse> body = bucket.unless(
                        refusal -> BucketRequests.isMissing(refusal) || refusal.statusCode() == 416,
                        0,
                        s3 -> s3.getObject(get.build()))
                .orElseThrow(file::changed);
        if (!file.matches(tagOf(body.response().eTag()))) {
            body.abort();
            throw file.changed();
        }
        return body;
    }

    @Override
    public void requireRoom(String location, RemotePath path) {
        if (!bucket.canHold(location)) {
            throw PathLengths.tooLong(path, "S3, which limits a key to 1,024 bytes");
        }
    }

    @Override
    public SiteStage stage(UploadDelivery delivery, SessionWorkers workers) {
        return new BucketStage(bucket, delivery, workers);
    }

    @Override
    public SitePublisher publisher(UploadDelivery delivery, SessionWorkers workers) {
        return new BucketPublisher(bucket, delivery, workers);
    }

    private void descend(S3Object object, Deque<SiteEntry> above, Consumer<SiteEntry> each) {
        String[] names = object.key()
                .substring(bucket.prefixOf(above.element().location()).length())
                .split("/", -1);
        for (int i = 0; i < names.length - 1; i++) {
            Optional<SiteEntry> folder = above.element().folder(names[i], Instant.EPOCH);
            if (folder.isEmpty()) {
                return;
            }
            above.push(folder.get());
            each.accept(folder.get());
        }
        String name = names[names.length - 1];
        if (!name.isEmpty()) {
            file(above.element(), name, object.size(), object.lastModified(), object.eTag())
                    .ifPresent(each);
        }
    }

    private static void putFolder(Map<String, Optional<SiteEntry>> children, SiteEntry folder, String nameAndSlash) {
        String name = nameAndSlash.replaceFirst("/$", "");
        if (!name.isEmpty()) {
            children.put(name, folder.folder(name, Instant.EPOCH));
        }
    }

    /** A listing gives the time more finely than a HEAD does. */
    private static Optional<SiteEntry> file(
            SiteEntry folder, String name, long size, Instant modified, @Nullable String etag) {
        return folder.file(name, size, modified.truncatedTo(ChronoUnit.SECONDS), false, tagOf(etag));
    }
}
