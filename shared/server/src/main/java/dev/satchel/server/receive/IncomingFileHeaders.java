package dev.satchel.server.receive;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.chunk.StoredContent;
import dev.satchel.protocol.wire.StoredFile;
import dev.satchel.server.commit.StreamedCommit;
import dev.satchel.server.files.FileHeaders;
import dev.satchel.server.http.HttpDates;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the headers of a request, or of a part, say about the file that follows them. */
record IncomingFileHeaders(List<Sha256> claimed, Instant modified) {
    static IncomingFileHeaders of(Function<String, @Nullable String> headers, Instant now) {
        return new IncomingFileHeaders(
                Stream.of(FileHeaders.DIGEST, "Content-Digest")
                        .flatMap(name -> ClaimedDigest.parse(headers.apply(name)).stream())
                        .toList(),
                HttpDates.parse(headers.apply("Last-Modified")).orElse(now.truncatedTo(ChronoUnit.MILLIS)));
    }

    StoredFile store(StreamedCommit transaction, RemotePath path, InputStream bytes) throws IOException {
        StoredContent content = transaction.store(path, bytes);
        if (!claimed.stream().allMatch(content.sha256()::equals)) {
            throw ProblemCode.CORRUPT_CONTENT.exception(
                    "What arrived for '%s' does not match its digest header. Send it again.", path);
        }
        return new StoredFile(content, modified, false);
    }
}
