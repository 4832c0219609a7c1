package dev.satchel.client.remotes.dav;

import com.google.common.math.LongMath;
import dev.satchel.client.platform.http.HttpCall;
import dev.satchel.client.platform.http.RequestBody;
import dev.satchel.client.platform.link.LinkDirection;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.client.remotes.plain.DigestNotes;
import dev.satchel.client.remotes.plain.FileToStage;
import dev.satchel.client.remotes.plain.MeteredUpload;
import dev.satchel.client.remotes.plain.SiteStage;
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
record ChunkedUploads(DavRequests files, DavRequests uploads, UploadDelivery delivery) {
    static final long CHUNK_BYTES = 10 << 20;
    private static final int MOST_CHUNKS = 10_000;
    private static final String NOTES = "chunked/";

    /** Empty, having sent nothing, if the file is small or the server takes no chunks. */
    Optional<Sha256> send(FileToStage file, String location, MeteredUpload metered) {
        UploadContent content = file.content();
        String folder = "satchel-" + DigestNotes.key(delivery.id().text() + file.key());
        if (content.size() <= CHUNK_BYTES) {
            return Optional.empty();
        }
        UnaryOperator<HttpCall> described = request -> request.header("Destination", files.url(location, false))
                .header("OC-Total-Length", Long.toString(content.size()));
        delivery.notes().put(NOTES + folder, new byte[0]);
        String subject = file.path().toString();
        int status = uploads.change(
                described.apply(uploads.request("MKCOL", folder, true)),
                subject,
                DavRequests.NOT_ALLOWED,
                DavRequests.NO_PARENT,
                DavRequests.NOT_FOUND,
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
                DigestNotes.feed(digest, content.open(offset, length), files.cancellation());
                metered.resumed(length);
            } else {
                RequestBody body = new RequestBody(
                        DavStage.BYTES,
                        length,
                        out -> metered.copy(content, offset, length, new DigestOutputStream(out, digest)));
                change(
                        described
                                .apply(uploads.request("PUT", folder + "/" + name, false))
                                .carrying(LinkDirection.UP)
                                .body(body),
                        subject);
                metered.confirmed(length);
            }
        }
        HttpCall join = DavStage.dated(described.apply(uploads.request("MOVE", folder + "/.file", false)), content);
        change(join.allowing(DavStage.timeToStore(content.size())), subject);
        return Optional.of(Sha256.finish(digest));
    }

    void discard() {
        delivery.notes().forEach(NOTES, (key, empty) -> uploads.delete(key.substring(NOTES.length()), true));
    }

    /** Nextcloud drops the chunks after a day without activity. */
    private void change(HttpCall request, String subject) {
        if (uploads.change(request, subject, DavRequests.NOT_FOUND, DavRequests.NO_PARENT) != 0) {
            throw SiteStage.expired();
        }
    }
}
