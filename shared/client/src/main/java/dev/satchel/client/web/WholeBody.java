package dev.satchel.client.web;

import dev.satchel.client.WebDownload;
import dev.satchel.client.courier.Attempt;
import dev.satchel.client.http.Addresses;
import dev.satchel.client.http.Reply;
import dev.satchel.client.http.Throttled;
import dev.satchel.client.publish.Expected;
import dev.satchel.client.publish.StagedFile;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.Meter;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import java.net.URLConnection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One attempt to save a reply as one file, going on from what an earlier attempt has left. */
final class WholeBody {
    private static final String NOTE = "resource";
    private static final int BUFFER_BYTES = 64 << 10;

    private final WebDownload order;
    private final Site site;
    private final Staging staging;
    private final Attempt attempt;
    private final int streams;
    private @Nullable Partial partial;

    private record Partial(Resource resource, StagedFile file) {}

    WholeBody(WebDownload order, Site site, Staging staging, Attempt attempt, int streams) {
        this.order = order;
        this.site = site;
        this.staging = staging;
        this.attempt = attempt;
        this.streams = streams;
    }

    /** A reply with the rest of what is staged; or else with the whole, which then starts again. */
    Reply open() {
        Optional<Resource> earlier = attempt.notes().get(NOTE).map(Resource.CODEC::decode);
        // With neither a validator nor a digest, nothing would show that two halves are of different files.
        partial = earlier.filter(known -> known.validator() != null || order.sha256() != null)
                .map(this::stage)
                .filter(staged -> staged.file().offset() > 0)
                .orElse(null);
        Reply reply = site.get(
                partial == null
                        ? Map.of()
                        : partial.resource().range(partial.file().offset(), ""),
                attempt.cancellation());
        if (partial != null
                && partial.resource().endOfRange(reply, partial.file().offset()).isPresent()) {
            return reply;
        }
        if (partial != null && (reply.status() == 206 || reply.status() == 416)) {
            reply.close();
            reply = site.get(Map.of(), attempt.cancellation());
        }
        partial = null;
        boolean whole = reply.isSuccess() && reply.status() != 206;
        if (!whole || isPortal(reply, earlier)) {
            reply.close();
            throw whole ? reply.impostor() : reply.failure();
        }
        return reply;
    }

    /** Takes the reply that {@link #open} gave. */
    Haul save(Reply reply) {
        Partial target = partial != null ? partial : begin(reply);
        Resource resource = target.resource();
        StagedFile file = target.file();
        long size = partial != null ? Resource.totalOfRange(reply) : resource.size();
        attempt.expect(1, size);
        Meter.FileMeter meter = attempt.meter().begin(resource.name(), size);
        meter.resumed(file.offset());
        Ranges.Sink sink = (bytes, length) -> {
            file.write(bytes, 0, length);
            meter.moved(length);
        };
        if (resource.parallel() && streams > 1 && size - file.offset() > 2L * Ranges.BYTES) {
            copy(reply, Ranges.BYTES / 4, sink);
            reply.close();
            if (!new Ranges(site, resource, attempt.meter(), streams)
                    .fetch(file.offset(), sink, attempt.cancellation())) {
                attempt.notes().put(NOTE, Resource.CODEC.encode(resource.inOneStream()));
                meter.restart();
                meter.finish();
                staging.suspend();
                try (Reply rest = open()) {
                    return save(rest);
                }
            }
        } else {
            copy(reply, Long.MAX_VALUE, sink);
        }
        if (file.offset() < size) {
            throw ProblemCode.UNAVAILABLE.exception("The site sent only a part of the file. Try again.");
        }
        finish(file);
        meter.finish();
        return Haul.NONE.plus(resource.name(), file.offset());
    }

    static SatchelException mismatch() {
        return ProblemCode.INVALID_REQUEST.exception(
                "The download does not have the SHA-256 that you gave, and was not saved. Check both the address and the digest.");
    }

    private Partial begin(Reply reply) {
        Resource resource = Resource.of(reply, FileNames.ofReply(reply, order.address(), site.address()));
        boolean refusedRanges = attempt.notes()
                .get(NOTE)
                .map(Resource.CODEC::decode)
                .filter(earlier -> !earlier.parallel())
                .isPresent();
        staging.discard();
        Resource noted = refusedRanges ? resource.inOneStream() : resource;
        attempt.notes().put(NOTE, Resource.CODEC.encode(noted));
        return stage(noted);
    }

    private Partial stage(Resource resource) {
        staging.begin();
        Expected expected = new Expected(
                resource.validator() + " " + resource.size(),
                resource.size(),
                order.sha256() != null ? order.sha256() : resource.sha256(),
                resource.modified(),
                false);
        return new Partial(resource, staging.file(resource.name(), expected, attempt.cancellation()));
    }

    private void copy(Reply reply, long most, Ranges.Sink sink) {
        Ranges.copy(Throttled.input(reply.body(), attempt.meter()), most, new byte[BUFFER_BYTES], sink);
    }

    private void finish(StagedFile file) {
        try {
            file.finish();
        } catch (SatchelException e) {
            // A file that was put together from two replies deserves another try, in one piece.
            throw e.code() == ProblemCode.CORRUPT_CONTENT && order.sha256() != null && partial == null
                    ? mismatch().causedBy(e)
                    : e;
        }
    }

    /** A page is no file's next version, nor what an address that ends as a picture or an archive stands for. */
    private boolean isPortal(Reply reply, Optional<Resource> earlier) {
        if (order.raw()
                || !reply.mediaType().equals("text/html")
                || reply.header("Content-Disposition").isPresent()) {
            return false;
        }
        String named = URLConnection.guessContentTypeFromName(order.address().getRawPath());
        return earlier.filter(known -> !known.mediaType().equals("text/html")).isPresent()
                || (named != null && !named.startsWith("text/"))
                || (Addresses.isSignInPage(site.address()) && !Addresses.isSignInPage(order.address()));
    }
}
