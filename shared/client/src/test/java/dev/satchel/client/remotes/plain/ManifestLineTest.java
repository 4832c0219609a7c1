package dev.satchel.client.remotes.plain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.time.Instant;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class ManifestLineTest {
    @Property(seed = "1", tries = 200)
    void aLineOfAManifestIsOneLineAndReadsBack(
            @ForAll("texts") String name, @ForAll("texts") String value, @ForAll int time) {
        Entry file = Entry.file(
                RemotePath.of("top/x" + name),
                3,
                Sha256.of(new byte[3]),
                Instant.ofEpochMilli(time),
                true,
                Metadata.of("key" + value, "v" + name));
        ManifestLine line = new ManifestLine(
                file.path(), Entry.folder(file.path(), Instant.EPOCH, Metadata.NONE), file, "\"" + value, null);

        byte[] json = ManifestLine.CODEC.encode(line);

        assertThat(new String(json, UTF_8).lines()).hasSize(1);
        assertThat(ManifestLine.CODEC.decode(json)).isEqualTo(line);
    }

    @Property(seed = "2", tries = 500)
    void aDamagedLineIsReadOrRefusedInWords(@ForAll @IntRange(max = 500) int place, @ForAll byte damage) {
        Entry file =
                Entry.file(RemotePath.of("a/b"), 3, Sha256.of(new byte[3]), Instant.EPOCH, true, Metadata.of("k", "v"));
        byte[] json = ManifestLine.CODEC.encode(new ManifestLine(file.path(), file, file, "tag", null));
        json[place % json.length] = damage;

        assertThat(catchThrowable(() -> ManifestLine.CODEC.decode(json)))
                .satisfiesAnyOf(
                        none -> assertThat(none).isNull(),
                        refusal -> assertThat(refusal).isInstanceOf(SatchelException.class));
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.strings().withChars("ab\"\\\n\r\t {}é\u2028").ofMaxLength(12);
    }
}
