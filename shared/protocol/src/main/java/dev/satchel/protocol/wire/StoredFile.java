package dev.satchel.protocol.wire;

import dev.satchel.protocol.chunk.StoredContent;
import java.time.Instant;

/** What a put or an append brings. For an append, {@code content} is the added part alone. */
public record StoredFile(StoredContent content, Instant modified, boolean executable) {
    public long size() {
        return content.size();
    }
}
