package dev.satchel.client.platform.disk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.Sha256;
import java.time.Instant;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class CommitManifestTest {
    @Provide
    Arbitrary<Difference> differences() {
        Arbitrary<String> text = Arbitraries.strings()
                .withChars("a \n\r\"\\é\u2028")
                .ofMinLength(1)
                .ofMaxLength(6);
        return Combinators.combine(
                        text, text, Arbitraries.longs(), Arbitraries.integers().between(0, 2))
                .as((name, label, time, kind) -> {
                    RemotePath path = RemotePath.of(name);
                    Entry file = Entry.file(
                            path,
                            3,
                            Sha256.of(new byte[3]),
                            Instant.ofEpochMilli(time),
                            time < 0,
                            Metadata.of(label, label));
                    Entry folder = Entry.folder(path, Instant.EPOCH, Metadata.NONE);
                    return new Difference(path, kind == 0 ? null : folder, kind == 1 ? null : file);
                });
    }

    @Property(seed = "1", tries = 300)
    void anyChangeTakesOneLineAndReadsBack(@ForAll("differences") Difference change) {
        byte[] line = CommitManifest.LINE.encode(change);

        assertThat(new String(line, UTF_8).lines()).hasSize(1);
        assertThat(CommitManifest.LINE.decode(line)).isEqualTo(change);
    }

    @Property(seed = "2")
    void aDamagedLineIsReadOrRefusedInWords(
            @ForAll("differences") Difference change, @ForAll int place, @ForAll byte damage) {
        byte[] line = CommitManifest.LINE.encode(change);
        line[Math.floorMod(place, line.length)] = damage;

        Throwable refusal = catchThrowable(() -> CommitManifest.LINE.decode(line));

        assertThat(refusal).matches(thrown -> thrown == null || thrown instanceof SatchelException);
    }
}
