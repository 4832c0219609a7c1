package dev.satchel.client.remotes.s3;

import com.google.common.io.ByteStreams;
import dev.satchel.client.remotes.plain.PlainRemote;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import software.amazon.awssdk.core.sync.RequestBody;

/** Content that fits one buffer, and so need be read only once for its checksums, its signature and its request. */
final class BufferedContent {
    private BufferedContent() {}

    /** Closes the stream. */
    static byte[] read(InputStream content, long size) {
        try (content) {
            byte[] bytes = new byte[(int) size];
            ByteStreams.readFully(content, bytes);
            return bytes;
        } catch (IOException e) {
            throw PlainRemote.brokenRead(e);
        }
    }

    static RequestBody body(byte[] bytes) {
        return RequestBody.fromContentProvider(
                () -> new ByteArrayInputStream(bytes), bytes.length, ObjectHeaders.BYTES);
    }
}
