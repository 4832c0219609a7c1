package dev.satchel.client.remotes.tus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remotes.PutOnlyChanges;
import dev.satchel.protocol.Change;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hc.core5.net.PercentCodec;

/** The {@code Upload-Metadata} header. */
final class UploadMetadata {
    private UploadMetadata() {}

    /** The path as {@code filename}, its {@code filetype}, and the file's labels. */
    static String of(Change.Put<UploadContent> file) {
        Map<String, String> pairs = new LinkedHashMap<>();
        pairs.put("filename", file.path().toString());
        pairs.put("filetype", PutOnlyChanges.mediaType(file));
        // A key cannot hold a space, a comma or more than ASCII; and the path must stay what it is.
        PutOnlyChanges.metadata(file)
                .values()
                .forEach((key, value) ->
                        pairs.put(key.equals("filename") ? "meta-filename" : PercentCodec.encode(key, UTF_8), value));
        return pairs.entrySet().stream()
                .map(pair -> pair.getKey() + " "
                        + Base64.getEncoder().encodeToString(pair.getValue().getBytes(UTF_8)))
                .collect(joining(","));
    }
}
