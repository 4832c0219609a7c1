package dev.satchel.server.store;

import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.function.BiConsumer;
import software.amazon.awssdk.core.sync.RequestBody;

/** A pack on its way to S3, which must be told its length first. It waits in a scratch file. */
final class S3Draft implements PackStore.Draft {
    private final FileChannel file;
    private final MessageDigest md5;
    private final BiConsumer<RequestBody, String> upload;

    /** {@code upload} takes the body, and its MD5 as the {@code Content-MD5} header spells it. */
    S3Draft(ScratchFolder scratch, BiConsumer<RequestBody, String> upload) {
        try {
            this.md5 = MessageDigest.getInstance("MD5");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has MD5", e);
        }
        this.file = scratch.open();
        this.upload = upload;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        md5.update(bytes, offset, length);
        ServerDisk.run(() -> Channels.newOutputStream(file).write(bytes, offset, length));
    }

    @Override
    public void finish() {
        ServerDisk.run(() -> {
            RequestBody body = RequestBody.fromContentProvider(
                    () -> ScratchFolder.reread(file), file.size(), "application/octet-stream");
            upload.accept(body, Base64.getEncoder().encodeToString(md5.digest()));
        });
    }

    @Override
    public void close() {
        ServerDisk.run(file::close);
    }
}
