package dev.satchel.server.store;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.s3.S3Address;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Packs as objects in a bucket. Each is one PUT, so a crash leaves no unfinished upload to be billed for. */
public final class S3Store implements PackStore {
    private static final int NOT_FOUND = 404;
    private static final int PRECONDITION_FAILED = 412;
    private static final int RANGE_NOT_SATISFIABLE = 416;
    private static final int INSUFFICIENT_STORAGE = 507;
    private static final Duration HEALTH_TIMEOUT = Duration.ofSeconds(5);

    private final S3Address address;
    private final S3Client s3;
    private final ScratchFolder scratch;

    /** With empty keys, credentials come from the usual AWS variables, profiles and roles. */
    public S3Store(String url, String accessKey, String secretKey, ScratchFolder scratch) {
        this.address = S3Address.parse(url);
        this.s3 = S3Clients.create(address, accessKey, secretKey);
        this.scratch = scratch;
    }

    @Override
    public void claim(String catalogId, boolean mayBeNew) {
        try {
            if (marker().isEmpty()) {
                StoreLayout.checkUnmarked(mayBeNew, address);
                mark(catalogId);
            }
            byte[] found = marker().orElse(new byte[0]);
            StoreLayout.checkMarker(found, catalogId, address);
            if (StoreLayout.isOlder(found)) {
                writeNote(StoreLayout.MARKER, StoreLayout.marker(catalogId));
            }
        } catch (SdkException e) {
            String reason = e instanceof S3Exception refusal
                    ? refusal.statusCode() + " " + refusal.awsErrorDetails().errorCode()
                    : e.getCause() instanceof IOException link ? link.getMessage() : "no credentials, or no answer";
            throw ProblemCode.UNAVAILABLE
                    .exception(
                            "The store %s cannot be used (%s). Check the address, that the bucket exists, and the keys.",
                            address, reason)
                    .causedBy(e);
        }
    }

    @Override
    public Draft create(long id) {
        return new S3Draft(
                scratch,
                (body, md5) -> call(() -> s3.putObject(
                        put -> put.bucket(address.bucket())
                                .key(keyOf(id))
                                .contentMD5(md5)
                                .ifNoneMatch("*"),
                        body)));
    }

    @Override
    public void replace(long id, FileChannel content) {
        ServerDisk.run(() -> {
            RequestBody body = RequestBody.fromContentProvider(
                    () -> ScratchFolder.reread(content), content.size(), "application/octet-stream");
            call(() -> s3.putObject(put -> put.bucket(address.bucket()).key(keyOf(id)), body));
        });
    }

    @Override
    public InputStream read(long id, long start, long length) {
        try {
            ResponseInputStream<GetObjectResponse> body = s3.getObject(get ->
                    get.bucket(address.bucket()).key(keyOf(id)).range("bytes=" + start + "-" + (start + length - 1)));
            return new StoreStream(body, length, S3Store::problem);
        } catch (NoSuchKeyException e) {
            check();
            throw DamagedException.pack(id, e);
        } catch (SdkException e) {
            if (statusOf(e) == RANGE_NOT_SATISFIABLE) {
                return InputStream.nullInputStream();
            }
            throw problem(e);
        }
    }

    @Override
    public int readAhead() {
        return 2 << 20;
    }

    @Override
    public OptionalLong size(long id) {
        try {
            return OptionalLong.of(
                    s3.headObject(head -> head.bucket(address.bucket()).key(keyOf(id)))
                            .contentLength());
        } catch (SdkException e) {
            if (statusOf(e) == NOT_FOUND) {
                return OptionalLong.empty();
            }
            throw problem(e);
        }
    }

    @Override
    public void delete(long id) {
        call(() -> s3.deleteObject(delete -> delete.bucket(address.bucket()).key(keyOf(id))));
    }

    @Override
    public void forEach(Consumer<Item> visitor) {
        call(() -> s3.listObjectsV2Paginator(
                        list -> list.bucket(address.bucket()).prefix(address.prefix()))
                .contents()
                .forEach(object -> {
                    OptionalLong id =
                            StoreLayout.idOf(object.key().substring(object.key().lastIndexOf('/') + 1));
                    // Another store may lie below this one's prefix.
                    if (id.isPresent() && object.key().equals(keyOf(id.getAsLong()))) {
                        visitor.accept(new Item(id.getAsLong(), object.size(), object.lastModified()));
                    }
                }));
    }

    @Override
    public Optional<byte[]> readNote(String name) {
        try {
            return object(address.prefix() + name);
        } catch (SdkException | UncheckedIOException e) {
            throw problem(e);
        }
    }

    @Override
    public void writeNote(String name, byte[] content) {
        call(() -> s3.putObject(
                put -> put.bucket(address.bucket()).key(address.prefix() + name), RequestBody.fromBytes(content)));
    }

    @Override
    public void deleteNote(String name) {
        call(() -> s3.deleteObject(delete -> delete.bucket(address.bucket()).key(address.prefix() + name)));
    }

    @Override
    public void check() {
        call(() -> s3.headObject(head -> head.bucket(address.bucket())
                .key(markerKey())
                .overrideConfiguration(limits -> limits.apiCallTimeout(HEALTH_TIMEOUT))));
    }

    @Override
    public void close() {
        s3.close();
    }

    private Optional<byte[]> marker() {
        return object(markerKey());
    }

    private Optional<byte[]> object(String key) {
        try {
            return Optional.of(
                    s3.getObjectAsBytes(get -> get.bucket(address.bucket()).key(key))
                            .asByteArray());
        } catch (NoSuchKeyException e) {
            return Optional.empty();
        }
    }

    private void mark(String catalogId) {
        try {
            s3.putObject(
                    put -> put.bucket(address.bucket()).key(markerKey()).ifNoneMatch("*"),
                    RequestBody.fromBytes(StoreLayout.marker(catalogId)));
        } catch (S3Exception e) {
            // A server that started at the same moment may have been first.
            if (e.statusCode() != PRECONDITION_FAILED && marker().isEmpty()) {
                throw e;
            }
        }
    }

    private String markerKey() {
        return address.prefix() + StoreLayout.MARKER;
    }

    private String keyOf(long id) {
        return address.prefix() + StoreLayout.keyOf(id);
    }

    private static void call(Runnable request) {
        try {
            request.run();
        } catch (SdkException | UncheckedIOException e) {
            throw problem(e);
        }
    }

    private static int statusOf(Exception failure) {
        return failure instanceof S3Exception refusal ? refusal.statusCode() : 0;
    }

    private static SatchelException problem(Exception failure) {
        SatchelException problem = statusOf(failure) == INSUFFICIENT_STORAGE
                ? ProblemCode.REMOTE_FULL.exception("The server's store is full. Ask its operator to free some space.")
                : ProblemCode.UNAVAILABLE.exception("The server cannot reach its store. Try again shortly.");
        return problem.causedBy(failure);
    }
}
