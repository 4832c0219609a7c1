package dev.satchel.client.remote.satchel;

import dev.satchel.client.Cancellation;
import dev.satchel.client.http.Body;
import dev.satchel.client.http.Reply;
import dev.satchel.client.http.Throttled;
import dev.satchel.client.remote.Meter;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.wire.Api;
import dev.satchel.protocol.wire.Digests;
import dev.satchel.protocol.wire.FrameReader;
import dev.satchel.protocol.wire.MissingChunksException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Reads chunks from the server, checked against their digests. */
final class ChunkFetcher {
    private final Calls calls;
    private final Speed speed;
    private final Meter meter;
    private final Cancellation cancellation;

    ChunkFetcher(Calls calls, Speed speed, Meter meter, Cancellation cancellation) {
        this.speed = speed;
        this.calls = calls;
        this.meter = meter;
        this.cancellation = cancellation;
    }

    /** Gives the chunks in the order asked, in one request if the way to the server allows. */
    void fetch(List<ChunkRef> chunks, Consumer<FrameReader.Frame> arrivals) {
        if (!chunks.isEmpty()) {
            TooLargeException.halving(chunks, run -> request(run, arrivals));
        }
    }

    byte[] fetch(ChunkRef chunk) {
        List<byte[]> bytes = new ArrayList<>();
        request(List.of(chunk), frame -> bytes.add(Arrays.copyOf(frame.bytes(), frame.length())));
        return bytes.get(0);
    }

    private void request(List<ChunkRef> chunks, Consumer<FrameReader.Frame> arrivals) {
        speed.measure(() -> receive(speed.isSlow() ? Api.FETCH + "?compress=true" : Api.FETCH, chunks, arrivals));
    }

    /** Returns the size of the reply. */
    private long receive(String route, List<ChunkRef> chunks, Consumer<FrameReader.Frame> arrivals) {
        Body digests = Body.of(
                Api.BINARY_TYPE,
                Digests.encode(chunks.stream().map(ChunkRef::digest).toList()));
        try (Reply reply = calls.open(calls.post(route, digests), cancellation)) {
            FrameReader frames = new FrameReader(Throttled.input(reply.body(), meter));
            for (ChunkRef chunk : chunks) {
                FrameReader.Frame frame = frames.next();
                if (frame == null
                        || !frame.digest().equals(chunk.digest())
                        || (!chunk.isIndex() && frame.length() != chunk.size())) {
                    throw new IOException("The reply lacks the chunk " + chunk.digest());
                }
                arrivals.accept(frame);
            }
            // Reading to the end lets the connection be used again.
            if (frames.next() != null) {
                throw new IOException("The reply has a chunk too many");
            }
            return reply.bytesRead();
        } catch (IOException e) {
            throw Calls.garbled(e);
        } catch (MissingChunksException e) {
            throw ProblemCode.NO_SUCH_REVISION
                    .exception("The server no longer keeps this version of a file. Download the newest one.")
                    .causedBy(e);
        }
    }
}
