package dev.satchel.client.platform.disk;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Sha256;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a staged file must turn out to be.
 *
 * @param version tells this content from any other that was meant for the same path
 * @param size -1 if it is not known
 * @param modified null to leave it at the time of writing
 */
public record ExpectedContent(
        String version,
        long size,
        @Nullable Sha256 sha256,
        @Nullable Instant modified,
        boolean executable) {
    public static ExpectedContent of(Entry file) {
        return new ExpectedContent(
                file.version().text(), file.size(), file.sha256(), file.modified(), file.executable());
    }
}
