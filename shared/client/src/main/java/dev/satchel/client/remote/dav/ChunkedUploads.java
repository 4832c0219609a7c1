package dev.satchel.client.remote.dav;

import com.google.common.math.LongMath;
import dev.satchel.client.http.Body;
import dev.satchel.client.http.Request;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.Delivery;
import dev.satchel.client.remote.plain.Digests;
import dev.satchel.client.remote.plain.Flow;
import dev.satchel.client.remote.plain.Outgoing;
import dev.satchel.client.remote.plain.Stage;
import dev.satchel.protocol.Sha256;
import java.math.RoundingMode;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Nextcloud's chunked upload, version 2: numbered chunks in a folder of their own, which a MOVE joins into a file. */
final class ChunkedUploads {
    private static final long CHUNK_BYTES = 10 << 20;
    private static final int MOST_CHUNKS = 10_000;
    private static final String NOTES = "chunked/";

    private final Dav files;
    private final Dav uploads;
    private final Delivery delivery;

    ChunkedUploads(Dav files, Dav uploads, Delivery delivery) {
        this.files = files;
        this.uploads = uploads;
        this.delivery = delivery;
    }

    /** Empty, having sent nothing, if the file is small or the server takes no chunks. */
    Optional<Sha256> send(Outgoing file, String location, Flow flow) {
        Content content = file.content();
        String folder = "satchel-" + Digests.key(delivery.id().text() + file.key());
        if (content.size() <= CHUNK_BYTES) {
            return Optional.empty();
        }
        UnaryOperator<Request> described = request -> request.header("Destination", files.url(location, false))
                .header("OC-Total-Length", Long.toString(content.size()));
        delivery.notes().put(NOTES + folder, new byte[0]);
        String subject = file.path().toString();
        int status = uploads.change(
                described.apply(uploads.request("MKCOL", folder, true)),
                subject,
                Dav.NOT_ALLOWED,
                Dav.NO_PARENT,
                Dav.NOT_FOUND,
                403);
        if (status != 0 && uploads.stat(folder).isEmpty()) {
            delivery.notes().removeAll(NOTES + folder);
            return Optional.empty();
        }
        Map<String, Long> held = new HashMap<>();
        uploads.children(folder).forEach(chunk -> held.put(chunk.name(), chunk.size()));
        MessageDigest digest = Sha256.newDigest();
        long chunkBytes = Math.max(CHUNK_BYTES, LongMath.divide(content.size(), MOST_CHUNKS, RoundingMode.UP));
        for (long start = 0; start < content.size(); start += chunkBytes) {
            long offset = start;
            long length = Math.min(chunkBytes, content.size() - offset);
            String name = String.format(Locale.ROOT, "%05d", offset / chunkBytes + 1);
            if (held.getOrDefault(name, -1L) == length) {
                Digests.feed(digest, content.open(offset, length), files.cancellation());
                flow.resumed(length);
            } else {
                Body body = new Body(
                        DavStage.BYTES,
                        length,
                        out -> flow.copy(content, offset, length, new DigestOutputStream(out, digest)));
                change(
                        described
                                .apply(uploads.request("PUT", folder + "/" + name, false))
                                .body(body),
                        subject);
                flow.confirmed(length);
            }
        }
        Request join = DavStage.dated(described.apply(uploads.request("MOVE", folder + "/.file", false)), content);
        change(join.allowing(DavStage.timeToStore(content.size())), subject);
        return Optional.of(Sha256.finish(digest));
    }

    void discard() {
        delivery.notes().forEach(NOTES, (key, empty) -> uploads.delete(key.substring(NOTES.length()), true));
    }

    /** Nextcloud drops the chunks after a day without news. */
    private void change(Request request, String subject) {
        if (uploads.change(request, subject, Dav.NOT_FOUND, Dav.NO_PARENT) != 0) {
            throw Stage.expired();
        }
    }
}
