package dev.satchel.client.deliver.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.Cancellation;
import dev.satchel.client.WebDownload;
import dev.satchel.client.platform.disk.ExpectedContent;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.client.platform.disk.StagedFile;
import dev.satchel.client.platform.disk.StagingFolder;
import dev.satchel.client.platform.link.OrderedRanges;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.multipart.HeaderValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hc.core5.net.PercentCodec;

/**
 * Points the {@code cid:} references of a root document, such as those of {@code xop:Include}, at the files that the
 * parts were saved as. It works on bytes, so that all else in the document stays as it came.
 */
record CidLinks(Function<String, Optional<RemotePath>> files) {
    private static final int LONGEST_REFERENCE = 1024;
    private static final int BLOCK_BYTES = 64 << 10;
    private static final Pattern REFERENCE = Pattern.compile("(?<=[\"'>(])(?i:cid):([^\"'<>)\\s]{1,1000})(?=[\"'<)])");

    /** Stages the document again, with its references resolved. */
    void resolveIn(RemotePath root, StagingFolder staging, Cancellation cancellation) {
        Path original = staging.root().resolve("root");
        LocalIo.run(staging.destination(), () -> Files.move(staging.locate(root), original));
        StagedFile resolved = staging.file(root, new ExpectedContent("resolved", -1, null, null, false), cancellation);
        LocalIo.run(original, () -> {
            try (InputStream in = Files.newInputStream(original)) {
                copy(in, root, resolved::write);
            }
        });
        resolved.finish();
    }

    void copy(InputStream in, RemotePath root, OrderedRanges.Sink out) throws IOException {
        String text = "";
        int from = 0;
        for (boolean last = false; !last; ) {
            byte[] block = in.readNBytes(BLOCK_BYTES);
            last = block.length < BLOCK_BYTES;
            text += new String(block, ISO_8859_1);
            // A reference that begins near the end may run on into the next block.
            int settled = last ? text.length() : text.length() - LONGEST_REFERENCE;
            StringBuilder done = new StringBuilder();
            for (Matcher found = REFERENCE.matcher(text);
                    found.find(from) && found.start() < settled;
                    from = found.end()) {
                done.append(text, from, found.start()).append(link(found, root));
            }
            int end = Math.max(from, settled);
            out.write(done.append(text, from, end).toString().getBytes(ISO_8859_1), 0, done.length());
            from = Math.min(end, 1);
            text = text.substring(end - from);
        }
    }

    private String link(MatchResult reference, RemotePath root) {
        String id = HeaderValue.fromWire(reference.group(1)).replace("&amp;", "&");
        return files.apply(PercentCodec.decode(WebDownload.escaped(id), UTF_8))
                .or(() -> files.apply(id))
                .map(file -> "../".repeat(root.names().size() - 1)
                        + PercentCodec.encode(file.toString(), UTF_8)
                                .replace("%2F", "/")
                                .replace("%40", "@"))
                .orElse(reference.group());
    }
}
