package dev.satchel.protocol.wire;

import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.util.List;

/** A commit or a fetch needs chunks that the server lacks. */
public final class MissingChunksException extends SatchelException {
    private final List<Sha256> chunks;

    public MissingChunksException(List<Sha256> chunks) {
        super(new Problem(ProblemCode.CHUNKS_MISSING, "The server lacks some of the content. Send it again."), null);
        this.chunks = List.copyOf(chunks);
    }

    /** At most {@link WireApi#MAX_DIGESTS} of them. What lies under a missing index chunk cannot be named. */
    public List<Sha256> chunks() {
        return chunks;
    }
}
