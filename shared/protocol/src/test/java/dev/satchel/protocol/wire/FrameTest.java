package dev.satchel.protocol.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FrameTest {
    private static final byte[] TEXT = "a line of a log\n".repeat(200).getBytes(UTF_8);

    @Test
    void neverGivesOutAChunkThatWasDamagedOnTheWay() throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        int size = new FrameWriter(body).writeCompressed(Sha256.of(TEXT), TEXT, 0, TEXT.length);
        assertThat(size).isEqualTo(body.size()).isLessThan(TEXT.length / 10);

        for (int bit = 0; bit < size * Byte.SIZE; bit++) {
            byte[] damaged = body.toByteArray();
            damaged[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
            try {
                FrameReader.Frame frame = new FrameReader(new ByteArrayInputStream(damaged)).next();
                assertThat(Arrays.copyOf(frame.bytes(), frame.length())).isEqualTo(TEXT);
            } catch (SatchelException e) {
                assertThat(e.code()).isEqualTo(ProblemCode.CORRUPT_CONTENT);
            } catch (EOFException e) {
                assertThat(bit / Byte.SIZE)
                        .as("only a length can make a frame short")
                        .isBetween(32, 39);
            }
        }
    }

    @Test
    void takesUpCompressionAgainAfterRandomData() throws IOException {
        byte[] noise = new byte[TEXT.length];
        new Random(1).nextBytes(noise);
        FrameWriter frames = new FrameWriter(OutputStream.nullOutputStream());
        for (int i = 0; i < 500; i++) {
            frames.writeCompressed(Sha256.of(noise), noise, 0, noise.length);
        }

        int compressed = 0;
        for (int i = 0; i < 100; i++) {
            compressed += frames.writeCompressed(Sha256.of(TEXT), TEXT, 0, TEXT.length) < TEXT.length ? 1 : 0;
        }

        assertThat(compressed).isGreaterThanOrEqualTo(36);
    }
}
