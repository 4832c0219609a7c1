package dev.satchel.server.tus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.satchel.protocol.Sha256;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.security.MessageDigest;
import java.util.List;
import org.junit.jupiter.api.Test;

class PartialBodyTest {
    private static final byte[] BYTES = {1, (byte) 0xFF, 3};

    private final MessageDigest digest = Sha256.newDigest();

    @Test
    void stopsAtItsBoundAndLeavesTheRestOfTheBody() throws IOException {
        InputStream body = new ByteArrayInputStream(BYTES);
        PartialBody stretch = new PartialBody(body, 2, List.of(digest));

        assertThat(stretch.read()).isEqualTo(1);
        assertThat(stretch.readAllBytes()).containsExactly(0xFF);
        assertThat(stretch.bodyEnded()).isFalse();
        assertThat(body.read()).isEqualTo(3);
    }

    @Test
    void keepsWhatArrivedBeforeTheLinkFailed() throws IOException {
        InputStream broken = InputStream.nullInputStream();
        broken.close();
        PartialBody stretch =
                new PartialBody(new SequenceInputStream(new ByteArrayInputStream(BYTES), broken), 10, List.of(digest));

        assertThat(stretch.readAllBytes()).isEqualTo(BYTES);
        assertThat(Sha256.finish(digest)).isEqualTo(Sha256.of(BYTES));
        assertThat(stretch.bodyEnded()).isTrue();
        assertThatThrownBy(stretch::throwIfBroken).isInstanceOf(IOException.class);
    }
}
