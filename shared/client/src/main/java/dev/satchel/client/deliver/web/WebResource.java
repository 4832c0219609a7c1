package dev.satchel.client.deliver.web;

import dev.satchel.client.platform.http.HttpReply;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.JsonCodec;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hc.client5.http.utils.DateUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the head of a reply says of the file behind it. It is noted, so that a later attempt can ask for the rest.
 *
 * @param size -1 if it is not known
 * @param validator its strong ETag, or else its time as it was spelled; what {@code If-Range} takes
 * @param parallel whether it may be asked for in several ranges at once
 */
record WebResource(
        RemotePath name,
        String mediaType,
        long size,
        @Nullable String validator,
        @Nullable Sha256 sha256,
        @Nullable Instant modified,
        boolean parallel) {
    static final JsonCodec<WebResource> CODEC = new JsonCodec<>(
            (file, json) -> json.text("name", file.name())
                    .text("type", file.mediaType())
                    .text("size", file.size())
                    .text("validator", file.validator())
                    .text("sha256", file.sha256())
                    .text("modified", file.modified())
                    .flag("parallel", file.parallel()),
            json -> new WebResource(
                    json.path("name"),
                    json.text("type"),
                    Long.parseLong(json.text("size")),
                    json.optionalText("validator"),
                    json.has("sha256") ? Sha256.parse(json.text("sha256")) : null,
                    json.has("modified") ? Instant.parse(json.text("modified")) : null,
                    json.flag("parallel")));

    private static final Pattern RANGE = Pattern.compile("(?i)bytes +(\\d{1,18})-(\\d{1,18})/(\\d{1,18})");
    private static final Pattern DIGEST = Pattern.compile("(?i)sha-256=:([a-z0-9+/]{43}=):");

    static WebResource of(HttpReply reply, RemotePath name) {
        String validator = validator(reply);
        boolean ranges =
                reply.header("Accept-Ranges").filter("bytes"::equalsIgnoreCase).isPresent();
        return new WebResource(
                name,
                reply.mediaType(),
                reply.length(),
                validator,
                digest(reply.header("Repr-Digest")),
                time(reply.header("Last-Modified")),
                ranges && validator != null && reply.length() > 0);
    }

    static @Nullable Sha256 digest(Optional<String> header) {
        return header.map(DIGEST::matcher)
                .filter(Matcher::find)
                .map(found -> Sha256.fromBytes(Base64.getDecoder().decode(found.group(1))))
                .orElse(null);
    }

    static @Nullable Instant time(Optional<String> header) {
        return header.map(DateUtils::parseStandardDate).orElse(null);
    }

    WebResource inOneStream() {
        return new WebResource(name, mediaType, size, validator, sha256, modified, false);
    }

    /** The headers that ask for a range of this version; {@code last} is empty text for all the rest. */
    Map<String, String> range(long first, String last) {
        String range = "bytes=" + first + "-" + last;
        return validator == null ? Map.of("Range", range) : Map.of("Range", range, "If-Range", validator);
    }

    /** Where the range in a reply ends, if it begins at {@code first} and is of this version. Some ignore If-Range. */
    OptionalLong endOfRange(HttpReply reply, long first) {
        Matcher range = RANGE.matcher(reply.header("Content-Range").orElse(""));
        String shown = validator(reply);
        boolean fits = reply.status() == 206
                && range.matches()
                && Long.parseLong(range.group(1)) == first
                && Long.parseLong(range.group(2)) >= first
                && (size < 0 || Long.parseLong(range.group(3)) == size)
                && (validator == null || shown == null || shown.equals(validator));
        return fits ? OptionalLong.of(Long.parseLong(range.group(2)) + 1) : OptionalLong.empty();
    }

    /** The size of the whole, by a reply that has an {@link #endOfRange}. */
    static long totalOfRange(HttpReply reply) {
        return Long.parseLong(reply.header("Content-Range").orElseThrow().replaceFirst(".*/", ""));
    }

    private static @Nullable String validator(HttpReply reply) {
        return reply.header("ETag")
                .filter(tag -> !tag.startsWith("W/"))
                .or(() -> reply.header("Last-Modified"))
                .filter(text -> text.matches("[ -~]+"))
                .orElse(null);
    }
}
