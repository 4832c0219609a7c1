package dev.satchel.protocol.wire;

import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.ThreadLocalRandom;

/** The bodies of {@link WireApi#SPEED}. They are random, so that a link which compresses does not seem faster. */
public final class SpeedBodies {
    private static final int SLICE_BYTES = 64 << 10;

    private SpeedBodies() {}

    public static void write(int bytes, OutputStream out) throws IOException {
        byte[] slice = new byte[Math.min(bytes, SLICE_BYTES)];
        for (int left = bytes; left > 0; left -= slice.length) {
            ThreadLocalRandom.current().nextBytes(slice);
            out.write(slice, 0, Math.min(left, slice.length));
        }
    }
}
