package dev.satchel.server.tus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.protocol.SatchelException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class TusHeadersTest {
    @Property(seed = "67", tries = 200)
    void readsBackAnyMetadata(
            @ForAll @Size(max = 5)
                    Map<
                                    @AlphaChars @StringLength(min = 1, max = 8) String,
                                    @CharRange(from = '\u0001', to = '\u0500') @StringLength(max = 20) String>
                            values) {
        String header = values.entrySet().stream()
                .map(pair -> (pair.getKey() + " "
                                + Base64.getEncoder()
                                        .encodeToString(pair.getValue().getBytes(UTF_8)))
                        .strip())
                .collect(joining(","));

        assertThat(TusMetadata.parse(header).values()).isEqualTo(values);
    }

    @Property(seed = "68", tries = 100)
    void findsTheIdsInAnyFormOfAddress(
            @ForAll @Size(min = 1, max = 5) List<@AlphaChars @StringLength(min = 1, max = 64) String> ids,
            @ForAll("starts") String start) {
        assertThat(TusHeaders.joinedIds(
                        "final;" + ids.stream().map(id -> start + id).collect(joining(" "))))
                .isEqualTo(ids);
    }

    @Property(seed = "69", tries = 500)
    void readsAnyHeaderOrRefusesItAsABadRequest(@ForAll("scraps") String header) {
        List<Runnable> parsers = List.of(
                () -> TusMetadata.parse(header).path(),
                () -> TusChecksum.parse(header),
                () -> TusHeaders.joinedIds(header),
                () -> TusHeaders.number("Upload-Offset", header));
        for (Runnable parser : parsers) {
            try {
                parser.run();
            } catch (SatchelException e) {
                assertThat(e.code().status()).isEqualTo(400);
            }
        }
    }

    @Example
    void keepsABinaryValueInBase64() {
        assertThat(TusMetadata.parse("thumb /wAB").labels().values()).isEqualTo(Map.of("thumb", "/wAB"));
    }

    @Provide
    Arbitrary<String> starts() {
        return Arbitraries.of("/tus/", "tus/", "https://files.example/tus/a/tus/");
    }

    @Provide
    Arbitrary<String> scraps() {
        return Arbitraries.of(
                        "filename",
                        "final;",
                        "sha1",
                        "/tus/",
                        " ",
                        ",",
                        "YQ==",
                        "/w",
                        "Li4",
                        "=",
                        "-",
                        "9999999999",
                        "é")
                .list()
                .ofMaxSize(6)
                .map(pieces -> String.join("", pieces));
    }
}
